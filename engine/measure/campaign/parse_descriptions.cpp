#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

/// What a report needs and only the user knows (Pedersen and Gómez Arranz 2018, chapter 8 and Annex B.8).
constexpr std::array<std::pair<const char*, const char*>, 21> description_items{{
    {"laboratory", "Laboratory and report number"},
    {"customer", "Customer"},
    {"turbine", "Turbine: make, type, serial number, year"},
    {"spinner", "Spinner: drawings, measurements, photographs"},
    {"rotor", "Rotor: how its diameter was verified, speed range, rated wind speed"},
    {"blades", "Blades: make, type, serial numbers, number, pitch"},
    {"tower", "Tower: type and height"},
    {"control", "Control system, software version and parameters"},
    {"anemometer", "Spinner anemometer: serial number and calibration"},
    {"sensor_positions", "Sensor positions within 5 mm, and what they are measured from"},
    {"sensor_photographs", "Drawings and photographs of the sensors' mounting"},
    {"site_photographs", "Photographs of the measurement sectors"},
    {"site_map", "Site map to 20 rotor diameters"},
    {"terrain", "Terrain, with its slopes by direction"},
    {"air_density", "Nominal air density of the site"},
    {"equipment", "Sensors, data acquisition and their calibrations"},
    {"procedure", "Procedure, test conditions and sampling rate"},
    {"status_signals", "Definition of the status signals"},
    {"synchronisation", "How the clocks were synchronised"},
    {"log_book", "Log book: events and maintenance"},
    {"special_databases", "Databases of special conditions"},
}};

}  // namespace

void read_descriptions(const Setting& root, Campaign& campaign) {
    std::vector<std::string> keys(description_items.size());
    std::ranges::transform(description_items, keys.begin(), [](const auto& item) { return item.first; });
    const auto section = root.section("description", keys);
    for (const auto& [key, label] : description_items) {
        const bool given = section.has(key) && !section.required(key).is_empty();
        campaign.descriptions.push_back({key, label, given ? section.required(key).text() : ""});
    }
}

}  // namespace spinwind::measure::parsing
