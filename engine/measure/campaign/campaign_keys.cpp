#include <fmt/format.h>

#include "engine/laboratory/report_details.hpp"
#include "engine/measure/campaign/campaign.hpp"
#include "engine/measure/campaign/campaign_terms.hpp"
#include "engine/measure/campaign/record_keys.hpp"
#include "engine/spinner/constant_limits.hpp"

namespace spinwind::measure {
namespace {

using namespace keys;

// The help texts of these two lists are also their labels in the results.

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
    {"sensor_positions", "Sensor positions, to within 5 mm, and the point that they are measured from"},
    {"sensor_photographs", "Drawings and photographs of the sensors' mounting"},
    {"site_photographs", "Photographs of the measurement sectors"},
    {"site_map", "Site map, to a distance of at least 20 rotor diameters"},
    {"terrain", "Terrain, with its slopes by direction"},
    {"air_density", "Nominal air density of the site"},
    {"equipment", "Sensors, data acquisition and their calibrations"},
    {"procedure", "Procedure, test conditions and sampling rate"},
    {"status_signals", "Definition of the status signals"},
    {"synchronisation", "How the clocks were synchronised"},
    {"log_book", "Log book: events and maintenance"},
    {"special_databases", "Databases of special conditions"},
}};

/// Pedersen and Gómez Arranz 2018, Annex A.
constexpr std::array<std::pair<const char*, const char*>, 7> validity_items{{
    {"spinner_geometry", "Spinner geometry"},
    {"sensor_mounting", "Sensor positions and path orientations"},
    {"blade_type", "Blade type, with aerodynamic devices"},
    {"blade_root", "Blade root shape, within 50 mm"},
    {"control_software", "Control software and version"},
    {"control_parameters", "Control parameters"},
    {"operational_modes", "Operational modes"},
}};

void declare_test_turbine(KeyTable& table) {
    table.add("turbine", section(), by_default("{}"), "The turbine under test.");
    table.add("turbine.name", text(), no_default(),
              "Is stored with a transfer function, to tell later whether a turbine is the same.");
    table.add("turbine.rated_power_kw", number({0.1, 50'000}), no_default(), "Required with power.");
    table.add("turbine.rotor_diameter_m", number({0.5, 500}), no_default(),
              "Required with power, a lidar or site.mast.");
    table.add("turbine.hub_height_m", number({1, 500}), no_default(), "Required with a lidar.");
    table.add("turbine.cut_in_m_s", number({0, 10}), assumed("3", "a usual value"),
              "The wind speed at which it starts.");
    table.add("turbine.cut_out_m_s", number({10, 50}), assumed("25", "a usual value"),
              "The wind speed at which it stops.");
    table.add("turbine.control", choice({"pitch", "stall"}), assumed("pitch", "the usual kind"),
              "Pitch control normalises the wind speed for air density, and stall control the power.");

    table.add("turbine.warranted_curve", text(), no_default(),
              "A WAsP .wtg file, IEC 61400-16 JSON, or a table of wind_speed_m_s and power_kw.");
    table.add("turbine.warranted_mode", text(), no_default(),
              "The operating mode, if that file has several. By default it is the file's own default.");
    table.add("turbine.manufacturer", text(), no_default(), "For the exported power curves.");
    table.add("turbine.model", text(), no_default(), "For the exported power curves.");
    table.add("turbine.blades", integer(1, 20), no_default(),
              "For the exported power curves. By default it is 3.");

    table.add("spinner", section(), no_default(),
              "The constants that the spinner's speeds were measured with.");
    table.add("spinner.k1", number(k1_limits), no_default(),
              "By default it is that of uncertainty.simulation.");
    table.add("spinner.k_alpha", number(k_alpha_limits), no_default(),
              "By default it is that of uncertainty.simulation.");
    table.add("spinner.tilt_deg", number(tilt_deg_limits), no_default(),
              "By default it is that of uncertainty.simulation.");
}

void declare_site(KeyTable& table) {
    const ValueForm size = number({0.1, 10'000});
    const auto declare_position = [&table](const std::string& path) {
        table.add(path + ".bearing_deg", number({0, 360}), required(),
                  "As seen from the turbine, clockwise from north.");
        table.add(path + ".distance_m", number({1, 100'000}), required(), "The distance from the turbine.");
    };
    table.add("site", section(), by_default("{}"), "What stands around the turbine.");
    table.add("site.mast", section(), no_default(),
              "The directions in which the turbine's wake meets the mast are left out.");
    declare_position("site.mast");
    table.add("site.obstacles", section().list(0, 1000), by_default("[]"),
              "The directions in which one disturbs the turbine or the mast are left out.");
    table.add("site.obstacles.name", text(), no_default(), "For the report.");
    declare_position("site.obstacles");
    table.add("site.obstacles.rotor_diameter_m", size, no_default(), "Of a neighbouring turbine.");
    table.add("site.obstacles.height_m", size, no_default(), "Of any other obstacle.");
    table.add("site.obstacles.width_m", size, no_default(), "Of any other obstacle.");
    table.add("site.calibration", section(), no_default(), "A site calibration of the reference speed.");
    table.add("site.calibration.bin_width_deg", number({1, 360}), by_default("10"),
              "The width of its direction bins.");
    table.add("site.calibration.factors", number({0.5, 2}).by_number({0, 360}), required(),
              "By the centres of the bins, as in {270: 1.01, 280: 1.02}.");
}

void declare_transfer(KeyTable& table) {
    const auto add = [&table](const std::string& key, const ValueForm& form, const KeyDefault& absent,
                              std::string_view help) {
        table.add("transfer_function." + key, form, absent, help);
    };
    table.add("transfer_function", section(), by_default("{}"),
              "From the spinner's wind speed to the free wind speed.");
    add("method", choice({"table", "induction", "none"}), by_default("table"),
        "A table of bin means, the fitted induction function, or none if the spinner's speed is free wind "
        "already.");
    add("bin_on", choice({"reference", "spinner"}), no_default(),
        "The speed that the records are binned on. By default it is the reference's for a table, and the "
        "spinner's for the fit.");
    add("bin_width_m_s", number({0.1, 5}), by_default("0.5"), "The width of a bin.");
    add("min_records", integer(2, 1'000'000), by_default("3"), "The records that a bin needs.");
    add("f1", number({0.1, 10}), no_default(), "For the fit. By default it is the measured one.");
    add("f1_above_m_s", number({4, 50}), by_default("15"), "F1 is taken above this reference speed.");
    add("file", text(), no_default(), "Another campaign's transfer_function.csv, in place of measuring one.");
    add("turbine", choice({"reference", "second"}), by_default("second"),
        "Whether that file was measured on this turbine, which is then the reference turbine.");
    add("wind_tunnel", section(), no_default(),
        "Corrects for the other wind tunnel lines of a second turbine's sensors.");
    add("wind_tunnel.k1", number(k1_limits), no_default(),
        "The constant that the speeds were measured with. By default it is spinner.k1.");
    for (const std::string turbine : {"reference", "second"}) {
        add("wind_tunnel." + turbine, section(), required(),
            "The line of the " + turbine + " turbine's sensors.");
        add("wind_tunnel." + turbine + ".slope", number({0.5, 2}).list(1, 3), required(),
            "One value, or one for each sensor.");
        add("wind_tunnel." + turbine + ".offset_m_s", number({-2, 2}).list(1, 3), required(),
            "One value, or one for each sensor.");
    }
    add("validity", section(), by_default("{}"), "The checklist for a function from another campaign.");
    for (const auto& [key, label] : validity_items) {
        const std::string path = path_below("validity", key);
        add(path, section(), no_default(), label);
        add(path + ".same", flag(), required(), "Whether it is the same as where the function was measured.");
        add(path + ".evidence", text(), no_default(), "How that is known.");
    }
}

void declare_curves(KeyTable& table) {
    constexpr const char* unchecked = "spinwind's own; not checked against the IEC texts";
    const ValueForm percent = number({0, 100});
    table.add("power_curve", section(), by_default("{}"), "How the power curves are binned and normalised.");
    table.add("power_curve.bin_width_m_s", number({0.1, 5}), by_default("0.5"), "The width of a bin.");
    table.add("power_curve.min_records", integer(1, 1'000'000), by_default("3"),
              "The records that a bin needs.");
    table.add("power_curve.reference_density_kg_m3", number({0.6, 1.7}).or_word("site"), by_default("1.225"),
              "The air density to normalise to, or site for the records' mean.");
    table.add("power_curve.humidity", number({0, 1}),
              assumed("0.5", "for records without a measured humidity"),
              "The relative humidity, as a fraction.");

    table.add("power_curve.reference_turbulence_intensity", number({0, 0.5}), no_default(),
              "The turbulence intensity to normalise the power to, as a fraction. By default there is none.");
    table.add("power_curve.wind_speed", choice({"hub", "rotor_equivalent"}), no_default(),
              "What the reference curve is binned on. By default it is the speed at hub height.");

    table.add("aep", section(), by_default("{}"), "The annual energy production.");
    table.add("aep.mean_winds_m_s", number({1, 20}).list(1, 100), by_default("[4, 5, 6, 7, 8, 9, 10, 11]"),
              "The means of the Rayleigh distributions.");
    table.add("aep.weibull", section(), no_default(), "The site's distribution of wind speeds.");
    table.add("aep.weibull.a_m_s", number({1, 25}), required(), "Its scale.");
    table.add("aep.weibull.k", number({0.5, 10}), required(), "Its shape.");
    table.add("aep.block_days", number(block_days_limits), no_default(),
              "The length of the blocks for the statistical uncertainty. By default it is 3.");
    table.add("aep.complete_percent", percent, assumed("95", unchecked),
              "The share of the extrapolated AEP that the measured must reach.");

    table.add("checks", section(), by_default("{}"), "The limits of the checks.");
    table.add("checks.bin_power_percent", percent, assumed("1", unchecked),
              "For self-consistency: of a bin's power.");
    table.add("checks.rated_power_percent", percent, assumed("0.5", unchecked),
              "For self-consistency: of rated power.");
    table.add("checks.aep_percent", percent, assumed("1", unchecked), "For self-consistency: of the AEP.");
    table.add("checks.repeat_factor", number({1, 100}), assumed("3", unchecked),
              "Beyond this many times those limits, measure again.");
    table.add("checks.bin_minutes", number({0, 1e6}), by_default("30"),
              "The time that each bin of a complete database has.");
    table.add("checks.hours", number({0, 1e6}), by_default("180"), "The time that a complete database has.");
    table.add("checks.direction_percent", percent, assumed("2", unchecked),
              "For the stability of the transfer function with direction.");
    table.add("checks.stability_speeds_m_s", number(possible_speed).list(2, 2), by_default("[4, 9]"),
              "The wind speeds of that check.");
    table.add("checks.control_percent", percent, assumed("2", unchecked), "For the control anemometer.");
}

void declare_uncertainty(KeyTable& table) {
    table.add("uncertainty", section(), by_default("{}"),
              "Standard uncertainties, unless a key says otherwise.");
    table.add("uncertainty.simulation", text(), no_default(),
              "The folder or results.h5 of a simulation, for u_Uhor.");
    table.add("uncertainty.mast", section(), by_default("{}"), "Of the mast's cup anemometer.");
    table.add("uncertainty.lidar", section(), by_default("{}"), "Of the lidar.");
    table.add("uncertainty.nacelle", section(), no_default(), "Of the nacelle anemometer.");
    for (const TermInput& input : term_inputs())
        table.add(path_below("uncertainty", input.key), number(input.limits), input.absent, input.help);
    table.add("uncertainty.generic_curve", flag(), no_default(),
              "Adds the method terms of a curve that is to hold for other sites and seasons too.");

    table.add("uncertainty.extra", section().list(0, 100), no_default(), "Terms of your own.");
    table.add("uncertainty.extra.name", text(), required(), "The term's name in the results.");
    table.add("uncertainty.extra.of", choice({"reference_speed", "spinner_speed", "power"}), required(),
              "The signal that it is an uncertainty of.");
    table.add("uncertainty.extra.percent", number({0, 100}), no_default(),
              "The standard uncertainty, in per cent of that signal.");
    table.add("uncertainty.extra.value", number({0, 50'000}), no_default(),
              "The standard uncertainty in m/s or kW, in place of percent.");
    table.add("uncertainty.extra.table", text(), no_default(),
              "A file with the columns wind_speed_m_s, and percent or value.");
    table.add("uncertainty.extra.distribution", choice({"normal", "rectangular", "triangular"}),
              by_default("normal"), "For the report.");
}

}  // namespace

const KeyTable& campaign_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the campaign"};
        table.add("name", text(), by_default("Unnamed campaign"), "For the report.");
        table.add("simulated", flag(), by_default("false"), "Marks the records as simulated in all results.");
        table.add("reference", choice({"mast", "lidar"}), by_default("mast"),
                  "What reference_speed comes from.");
        table.add("averaging_s", integer(1, 86'400), no_default(),
                  "The records' averaging time. Quicker rows are averaged up to it. By default it is the "
                  "slowest source's step.");
        for (const auto declare : {declare_test_turbine, declare_data, declare_site, declare_filters,
                                   declare_transfer, declare_curves, declare_uncertainty})
            declare(table);
        table.add("class_s", section(), by_default("{}"),
                  "The scenario that is written with the campaign's conditions as class S.");
        table.add("class_s.scenario", text(), no_default(),
                  "The scenario to take all else from. By default it is that of uncertainty.simulation.");
        table.add("class_s.coverage", number({0.5, 1}), by_default("1"),
                  "The central share of the records that each range spans.");
        table.add("description", section(), by_default("{}"),
                  "Text for the report, which marks each item that is missing.");
        for (const auto& [key, label] : description_items)
            table.add(path_below("description", key), text(), no_default(), label);
        laboratory::declare_report(table);
        return table;
    }();
    return all;
}

}  // namespace spinwind::measure
