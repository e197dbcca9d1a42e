#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <map>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/campaign.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/laboratory.hpp"
#include "engine/report/contents/outline.hpp"

namespace spinwind::report {
namespace {

/// An item of Pedersen and Gómez Arranz 2018, chapter 8 or Annex B.8. Lists have a bar between their parts.
struct Requirement {
    const char *clause, *subject;
    const char* descriptions;  ///< The keys that it needs.
    const char* titles = "";   ///< How the titles of the figures and tables that meet it start.
    const char* if_absent =
        "";  ///< What to say if the report has none of those. Empty if they are not needed.
    const char* pictures = "";     ///< The subject of the pictures that belong to it.
    const char* turbine_key = "";  ///< A number that it needs, by its key and its variable.
    const char* turbine_variable = "";
};

/// The paper's list has no item b3.
constexpr std::array<Requirement, 33> requirements{{
    {"8 a1", "The turbine and its spinner", "turbine|spinner", "", "", "spinner"},
    {"8 a2, a3", "Rotor diameter and range of rotor speeds", "rotor", turbine_title, "", "",
     "rotor_diameter_m", "rotor_diameter"},
    {"8 a4", "Rated power and rated wind speed", "rotor", turbine_title, "", "", "rated_power_kw",
     "rated_power"},
    {"8 a5", "The blades", "blades"},
    {"8 a6", "The tower and the hub height", "tower", turbine_title, "", "", "hub_height_m", "hub_height"},
    {"8 a7", "The control system and its status signals", "control|status_signals"},
    {"8 a8", "Drawings and photographs of the sensors' mounting", "sensor_photographs", "", "", "mounting"},
    {"8 b1", "Photographs of the measurement sectors", "site_photographs", "", "", "site"},
    {"8 b2", "A map of the site", "site_map", "", "", "map"},
    {"8 b4", "With a site calibration, the limits of the measurement sectors", "",
     "Disturbed and free sectors",
     "No sector follows from the key site. The table of filters has any sector that was given as a filter."},
    {"8 b5", "The terrain and its slopes", "terrain"},
    {"8 b6", "The nominal air density of the site", "air_density"},
    {"8 c1", "Sensors, data acquisition and their calibrations", "equipment", instruments_title},
    {"8 d1", "Procedure, sampling rate, averaging time and period", "procedure"},
    {"8 d2, d5", "Filters, their order, and the records that they remove", "", "Filters, in the order"},
    {"8 d3", "Corrections of the data", "", "Corrections applied|How the files were read",
     "No correction was applied."},
    {"8 d4", "A summary of the log book", "log_book"},
    {"8 d6", "Synchronisation of the clocks", "synchronisation", "Data sources and their clocks"},
    {"8 e1", "Wind speed by wind direction", "", "Wind speed by wind direction",
     "MISSING: the records lack the wind speed or the direction."},
    {"8 e2", "Turbulence intensity by wind speed", "", "Turbulence intensity by wind speed",
     "MISSING: the records lack the turbulence intensity or the wind speed."},
    {"8 e3", "Turbulence intensity by wind direction", "", "Turbulence intensity by wind direction",
     "MISSING: the records lack the turbulence intensity or the direction."},
    {"8 e4", "Yaw misalignment by wind speed", "", "Yaw misalignment by wind speed",
     "MISSING: the records lack the yaw misalignment or the wind speed."},
    {"8 e5", "Yaw misalignment by wind direction", "", "Yaw misalignment by wind direction",
     "MISSING: the records lack the yaw misalignment or the direction."},
    {"8 e6", "Flow inclination by wind speed", "", "Flow inclination by wind speed",
     "MISSING: the records lack the flow inclination or the wind speed."},
    {"8 e7", "Flow inclination by wind direction", "", "Flow inclination by wind direction",
     "MISSING: the records lack the flow inclination or the direction."},
    {"8 e", "Tables of those conditions", "", "Mean conditions by wind",
     "MISSING: the records lack the wind speed and the direction."},
    {"8 e8", "Databases of special conditions", "special_databases"},
    {"8 e9", "Rotor speed and pitch angle, if they are measured", "",
     "Rotor speed by wind speed|Pitch angle by wind speed", "They were not measured."},
    {"8 e10", "The status signals, and a plot of them", "status_signals", "The status signal",
     "MISSING: the records lack a status signal."},
    {"8 f, B.8", "The transfer function, its type, its scatter and its uncertainty", "",
     "The transfer function", "The campaign has no transfer function."},
    {"B.8", "The positions of the sensors", "sensor_positions"},
    {"B.8", "Serial number and calibration of the spinner anemometer", "anemometer"},
    {"8 g", "The assumptions behind each term of the uncertainty", "", "Budget of|Inputs of the uncertainty",
     "MISSING: the campaign gives no uncertainty."},
}};

/// As in "Figures 1 and 2; Table 3".
std::string places_text(const std::vector<OutlineItem>& items) {
    std::map<std::string, std::vector<std::string>> numbers;
    for (const OutlineItem& item : items) {
        const auto parts = split(item.label, ' ');
        numbers[parts.at(0)].push_back(parts.at(1));
    }
    return joined(gather(numbers,
                         [](const auto& kind) {
                             return fmt::format("{}{} {}", kind.first, kind.second.size() > 1 ? "s" : "",
                                                listed_with_and(kind.second));
                         }),
                  "; ");
}

std::string where_met(const Requirement& requirement, const Dataset& results,
                      const std::vector<OutlineItem>& all) {
    const auto starts = split(requirement.titles, '|');
    const auto subjects = results.optional_texts("report_picture_subject");
    std::vector<OutlineItem> found;
    bool has_own_item = false;
    std::size_t picture = 0;
    for (const OutlineItem& item : all) {
        if (item.label.starts_with("Picture")) {
            if (subjects.at(picture++) == requirement.pictures) found.push_back(item);
            continue;
        }
        const bool is_own =
            std::ranges::any_of(starts, [&item](const auto& start) { return item.title.starts_with(start); });
        has_own_item = has_own_item || is_own;
        if (is_own || (item.title == descriptions_title && *requirement.descriptions != 0))
            found.push_back(item);
    }
    const auto missing = missing_descriptions(results);
    for (const std::string& key : split(requirement.descriptions, '|')) {
        if (std::ranges::count(missing, key) > 0)
            return fmt::format("MISSING: give {}.", keys_that_describe(key));
    }
    if (*requirement.turbine_key != 0 && std::isnan(results.number(requirement.turbine_variable)))
        return fmt::format("MISSING: give turbine.{}.", requirement.turbine_key);
    return !has_own_item && *requirement.if_absent != 0 ? requirement.if_absent : places_text(found);
}

}  // namespace

void add_requirements(const Dataset& results, Document& document) {
    std::vector<OutlineItem> items;
    for (const OutlineSection& section : outline_of(document))
        std::ranges::copy(section.items(), std::back_inserter(items));
    Table table{
        "Where this report meets chapter 8 and Annex B.8 of the Best Practice",
        {"Clause", "What it asks for", "Where it is"},
        {},
        "The Best Practice is that of Pedersen and Gómez Arranz (2018). spinwind checks only that a "
        "description "
        "or a picture is there. The laboratory must check that it says all that the clause asks for."};
    for (const Requirement& requirement : requirements)
        table.rows.push_back(
            words({requirement.clause, requirement.subject, where_met(requirement, results, items)}));
    document.requirements.add(std::move(table));
}

}  // namespace spinwind::report
