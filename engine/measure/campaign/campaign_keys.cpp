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
              "The turbine's name. It is stored with a transfer function, so that a later campaign can check "
              "whether it has the same turbine.");
    table.add("turbine.rated_power_kw", number({0.1, 50'000}), no_default(),
              "The rated power. It is required if the records have power.");
    table.add("turbine.rotor_diameter_m", number({0.5, 500}), no_default(),
              "The rotor diameter. It is required with power, a lidar or site.mast.");
    table.add(
        "turbine.hub_height_m", number({1, 500}), no_default(),
        "The hub height. It is required with a lidar, a rotor-equivalent wind speed or data.heights_m.");
    table.add("turbine.cut_in_m_s", number({0, 10}), assumed("3", "a usual value"),
              "The wind speed at which the turbine starts.");
    table.add("turbine.cut_out_m_s", number({10, 50}), assumed("25", "a usual value"),
              "The wind speed at which the turbine stops.");
    table.add("turbine.control", choice({"pitch", "stall"}), assumed("pitch", "the usual kind"),
              "The kind of power control. With pitch, the wind speed is normalised for air density. With "
              "stall, the power is normalised.");

    table.add("turbine.warranted_curve", text(), no_default(),
              "The file of the warranted power curve: a WAsP .wtg file, IEC 61400-16 JSON, or a table of "
              "wind_speed_m_s and power_kw.");
    table.add("turbine.warranted_mode", text(), no_default(),
              "The operating mode, if the warranted curve's file has several. By default it is the file's "
              "own default mode.");
    table.add("turbine.manufacturer", text(), no_default(),
              "The turbine's manufacturer, for the exported power curves.");
    table.add("turbine.model", text(), no_default(), "The turbine's model, for the exported power curves.");
    table.add("turbine.blades", integer(1, 20), no_default(),
              "The number of blades, for the exported power curves. By default it is 3.");

    table.add("spinner", section(), no_default(),
              "The constants that the spinner wind speeds were measured with.");
    table.add("spinner.k1", number(k1_limits), no_default(),
              "The speed constant. By default it is taken from uncertainty.simulation.");
    table.add("spinner.k_alpha", number(k_alpha_limits), no_default(),
              "The angle constant. By default it is taken from uncertainty.simulation.");
    table.add("spinner.tilt_deg", number(tilt_deg_limits), no_default(),
              "The shaft tilt. By default it is taken from uncertainty.simulation.");
}

void declare_site(KeyTable& table) {
    const ValueForm size = number({0.1, 10'000});
    const auto declare_position = [&table](const std::string& path) {
        table.add(path + ".bearing_deg", number({0, 360}), required(),
                  "The direction as seen from the turbine, clockwise from north.");
        table.add(path + ".distance_m", number({1, 100'000}), required(), "The distance from the turbine.");
    };
    table.add("site", section(), by_default("{}"),
              "The mast and the obstacles around the turbine, and the site calibration.");
    table.add(
        "site.mast", section(), no_default(),
        "The position of the mast. Wind directions in which the mast is in the turbine's wake are left out.");
    declare_position("site.mast");
    table.add("site.obstacles", section().list(0, 1000), by_default("[]"),
              "Neighbouring turbines and other obstacles. Wind directions in which they disturb the turbine "
              "or the mast are left out.");
    table.add("site.obstacles.name", text(), no_default(), "The obstacle's name in the report.");
    declare_position("site.obstacles");
    table.add("site.obstacles.rotor_diameter_m", size, no_default(),
              "The rotor diameter, if the obstacle is a turbine.");
    table.add("site.obstacles.height_m", size, no_default(), "The height, if the obstacle is not a turbine.");
    table.add("site.obstacles.width_m", size, no_default(), "The width, if the obstacle is not a turbine.");
    table.add("site.calibration", section(), no_default(), "A site calibration of the reference speed.");
    table.add("site.calibration.bin_width_deg", number({1, 360}), by_default("10"),
              "The width of the site calibration's direction bins.");
    table.add("site.calibration.factors", number({0.5, 2}).by_number({0, 360}), required(),
              "The factor on the reference speed for each bin centre, as in {270: 1.01, 280: 1.02}.");
}

void declare_transfer(KeyTable& table) {
    const auto add = [&table](const std::string& key, const ValueForm& form, const KeyDefault& absent,
                              std::string_view help) {
        table.add("transfer_function." + key, form, absent, help);
    };
    table.add("transfer_function", section(), by_default("{}"),
              "The function that converts the spinner wind speed to the free wind speed.");
    add("method", choice({"table", "induction", "none"}), by_default("table"),
        "Use table for a table of bin means, induction for the fitted induction function, or none if the "
        "spinner wind speed is already the free wind speed.");
    add("bin_on", choice({"reference", "spinner"}), no_default(),
        "The wind speed that the records are binned on. By default it is reference for the method table, and "
        "spinner for the method induction.");
    add("bin_width_m_s", number({0.1, 5}), by_default("0.5"), "The width of a bin.");
    add("min_records", integer(2, 1'000'000), by_default("3"), "The minimum number of records in a bin.");
    add("f1", number({0.1, 10}), no_default(),
        "The speed calibration factor F1 for the method induction. By default it is measured from the "
        "records.");
    add("f1_above_m_s", number({4, 50}), by_default("15"),
        "F1 is measured from the records above this reference speed.");
    add("file", text(), no_default(),
        "The transfer_function.csv of another campaign. It is used instead of measuring a transfer "
        "function.");
    add("turbine", choice({"reference", "second"}), by_default("second"),
        "Use reference if the stored transfer function was measured on this turbine, and second if it was "
        "measured on another one.");
    add("wind_tunnel", section(), no_default(),
        "Corrects for the difference between the wind tunnel calibrations of the two turbines' sensors.");
    add("wind_tunnel.k1", number(k1_limits), no_default(),
        "The k1 that the wind speeds were measured with. By default it is spinner.k1.");
    for (const std::string turbine : {"reference", "second"}) {
        add("wind_tunnel." + turbine, section(), required(),
            "The wind tunnel calibration of the " + turbine + " turbine's sensors.");
        add("wind_tunnel." + turbine + ".slope", number({0.5, 2}).list(1, 3), required(),
            "The slope of the calibration: one value, or one for each sensor.");
        add("wind_tunnel." + turbine + ".offset_m_s", number({-2, 2}).list(1, 3), required(),
            "The offset of the calibration: one value, or one for each sensor.");
    }
    add("validity", section(), by_default("{}"),
        "The checklist that shows whether a transfer function from another campaign is valid here.");
    for (const auto& [key, label] : validity_items) {
        const std::string path = path_below("validity", key);
        add(path, section(), no_default(), label);
        add(path + ".same", flag(), required(),
            "Whether this item is the same as when the transfer function was measured.");
        add(path + ".evidence", text(), no_default(), "The evidence for that answer.");
    }
}

void declare_curves(KeyTable& table) {
    constexpr const char* unchecked = "spinwind's own; not checked against the IEC texts";
    const ValueForm percent = number({0, 100});
    table.add("power_curve", section(), by_default("{}"), "How the power curves are binned and normalised.");
    table.add("power_curve.bin_width_m_s", number({0.1, 5}), by_default("0.5"), "The width of a bin.");
    table.add("power_curve.min_records", integer(1, 1'000'000), by_default("3"),
              "The minimum number of records in a bin.");
    table.add("power_curve.reference_density_kg_m3", number({0.6, 1.7}).or_word("site"), by_default("1.225"),
              "The air density to normalise to. The word site selects the mean density of the records.");
    table.add("power_curve.humidity", number({0, 1}),
              assumed("0.5", "for records without a measured humidity"),
              "The relative humidity, as a fraction, for records without a measured humidity.");

    table.add("power_curve.reference_turbulence_intensity", number({0, 0.5}), no_default(),
              "The turbulence intensity to normalise the power to, as a fraction. By default the power is "
              "not normalised for turbulence.");
    table.add("power_curve.wind_speed", choice({"hub", "rotor_equivalent"}), no_default(),
              "The wind speed that the reference curve is binned on. By default it is the wind speed at hub "
              "height.");

    table.add("aep", section(), by_default("{}"), "The annual energy production.");
    table.add("aep.mean_winds_m_s", number({1, 20}).list(1, 100), by_default("[4, 5, 6, 7, 8, 9, 10, 11]"),
              "The annual mean wind speeds of the Rayleigh distributions.");
    table.add("aep.weibull", section(), no_default(), "The site's distribution of wind speeds.");
    table.add("aep.weibull.a_m_s", number({1, 25}), required(),
              "The scale parameter of the Weibull distribution.");
    table.add("aep.weibull.k", number({0.5, 10}), required(),
              "The shape parameter of the Weibull distribution.");
    table.add("aep.block_days", number(block_days_limits), no_default(),
              "The records are resampled in blocks of this many days to find the statistical uncertainty. By "
              "default it is 3.");
    table.add("aep.complete_percent", percent, assumed("95", unchecked),
              "The measured AEP is complete if it reaches this percentage of the extrapolated AEP.");

    table.add("checks", section(), by_default("{}"), "The limits of the checks.");
    table.add("checks.bin_power_percent", percent, assumed("1", unchecked),
              "The limit of the self-consistency check for a bin, in per cent of the bin's power.");
    table.add("checks.rated_power_percent", percent, assumed("0.5", unchecked),
              "The limit of the self-consistency check for a bin, in per cent of rated power. The larger of "
              "the two limits applies.");
    table.add("checks.aep_percent", percent, assumed("1", unchecked),
              "The limit of the self-consistency check for the AEP, in per cent.");
    table.add("checks.repeat_factor", number({1, 100}), assumed("3", unchecked),
              "If a difference exceeds its self-consistency limit by more than this factor, the verdict is "
              "\"measure again\".");
    table.add("checks.bin_minutes", number({0, 1e6}), by_default("30"),
              "The minutes of data that each bin needs for a complete database.");
    table.add("checks.hours", number({0, 1e6}), by_default("180"),
              "The total hours of data that a complete database needs.");
    table.add("checks.direction_percent", percent, assumed("2", unchecked),
              "The largest allowed difference between the free wind speed and the reference speed in a "
              "direction bin.");
    table.add("checks.stability_speeds_m_s", number(possible_speed).list(2, 2), by_default("[4, 9]"),
              "The lowest and the highest wind speed in the check of direction stability.");
    table.add("checks.control_percent", percent, assumed("2", unchecked),
              "The largest allowed deviation of the ratio of reference to control anemometer in a direction "
              "bin. Half of it limits the drift over time.");
}

void declare_uncertainty(KeyTable& table) {
    table.add("uncertainty", section(), by_default("{}"),
              "The input uncertainties. They are standard uncertainties, unless a key says otherwise.");
    table.add("uncertainty.simulation", text(), no_default(),
              "The folder or results.h5 of a simulation. It gives u_Uhor, the uncertainty of the spinner's "
              "horizontal wind speed.");
    table.add("uncertainty.mast", section(), by_default("{}"),
              "The uncertainties of the mast's cup anemometer.");
    table.add("uncertainty.lidar", section(), by_default("{}"), "The uncertainties of the lidar.");
    table.add("uncertainty.nacelle", section(), no_default(), "The uncertainties of the nacelle anemometer.");
    for (const TermInput& input : term_inputs())
        table.add(path_below("uncertainty", input.key), number(input.limits), input.absent, input.help);
    table.add("uncertainty.generic_curve", flag(), no_default(),
              "Adds the method uncertainties of a power curve that must also be valid for other sites and "
              "seasons.");

    table.add("uncertainty.extra", section().list(0, 100), no_default(), "Uncertainty terms of your own.");
    table.add("uncertainty.extra.name", text(), required(), "The term's name in the results.");
    table.add("uncertainty.extra.of", choice({"reference_speed", "spinner_speed", "power"}), required(),
              "The signal that the uncertainty applies to.");
    table.add("uncertainty.extra.percent", number({0, 100}), no_default(),
              "The standard uncertainty, in per cent of that signal.");
    table.add("uncertainty.extra.value", number({0, 50'000}), no_default(),
              "The standard uncertainty in m/s or kW, instead of percent.");
    table.add("uncertainty.extra.table", text(), no_default(),
              "A file with the uncertainty by wind speed. It has the column wind_speed_m_s, and the column "
              "percent or value.");
    table.add("uncertainty.extra.distribution", choice({"normal", "rectangular", "triangular"}),
              by_default("normal"),
              "The distribution that the report states. It does not change the numbers.");
}

}  // namespace

const KeyTable& campaign_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the campaign"};
        table.add("name", text(), by_default("Unnamed campaign"), "The campaign's name in the report.");
        table.add("simulated", flag(), by_default("false"), "Marks the records as simulated in all results.");
        table.add("reference", choice({"mast", "lidar"}), by_default("mast"),
                  "The instrument that measures reference_speed.");
        table.add("averaging_s", integer(1, 86'400), no_default(),
                  "The averaging time of the records. Faster data are averaged to this time. By default it "
                  "is the time step of the slowest source.");
        for (const auto declare : {declare_test_turbine, declare_data, declare_site, declare_filters,
                                   declare_transfer, declare_curves, declare_uncertainty})
            declare(table);
        table.add(
            "class_s", section(), by_default("{}"),
            "Settings for class-s.yaml, the scenario that describes the campaign's conditions as class S.");
        table.add("class_s.scenario", text(), no_default(),
                  "The scenario that supplies all other keys of class-s.yaml. By default it is the scenario "
                  "of uncertainty.simulation.");
        table.add("class_s.coverage", number({0.5, 1}), by_default("1"),
                  "The fraction of the records that each range of class S covers. Equal parts are cut from "
                  "both ends.");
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
