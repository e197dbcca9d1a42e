#include <fmt/format.h>

#include "engine/laboratory/report_details.hpp"
#include "engine/simulate/scenario/mann_keys.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "engine/spinner/constant_limits.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind {
namespace {

using namespace keys;

void declare_speeds(KeyTable& table) {
    const ValueForm speed = number({0.5, 100});
    table.add("wind_speeds_m_s", speed.list(1, max_wind_speeds), by_default("{from: 4, to: 16, step: 1}"),
              "The mean wind speeds: a range, a list or one number.");
    table.add("wind_speeds_m_s.from", speed, required(), "The lowest wind speed.");
    table.add("wind_speeds_m_s.to", speed, required(), "The highest wind speed.");
    table.add("wind_speeds_m_s.step", number({1e-3, 100}), by_default("1"), "The step between them.");
}

void declare_spinner(KeyTable& table) {
    constexpr const char* published_fit = "Pedersen and Gómez Arranz 2018, Eq. 28";
    table.add("spinner", section(), required(), "The spinner anemometer.");
    table.add("spinner.k1", number(k1_limits), required(), "The speed constant in the conversion box.");
    table.add("spinner.k_alpha", number(k_alpha_limits), required(),
              "The angle constant in the conversion box.");
    table.add("spinner.sensor_radius_m", number({0.01, 20}), required(),
              "From the shaft's axis to the centre of a sonic path.");
    table.add("spinner.position_angle_deg", number({5, 90}), assumed("55"),
              "The sensors' angle from the nose, on the equivalent sphere.");
    table.add("spinner.path_angle_deg", number(path_angle_deg_limits), assumed("35"),
              "The angle of a sonic path to the surface.");
    table.add("spinner.path_height_m", number({0, 2}), assumed("0.1"),
              "The height of a path's centre above the surface.");
    table.add("spinner.lateral_response", section(), assumed("{}"),
              "A sensor's gain by the lateral angle α: 1 + amplitude·|sin(factor·α)|^power, or a table.");
    table.add("spinner.lateral_response.amplitude", number({-0.5, 0.5}), assumed("0.025", published_fit),
              "The amplitude of that formula.");
    table.add("spinner.lateral_response.factor", number({0, 10}), assumed("1.9", published_fit),
              "The factor on the angle.");
    table.add("spinner.lateral_response.power", number({0.5, 20}), assumed("4", published_fit),
              "The power of the sine.");
    table.add(
        "spinner.lateral_response.table", text(), no_default(),
        "A file with the columns angle_deg, deviation and perhaps wind_speed_m_s, in place of the formula.");
}

void declare_simulated_turbine(KeyTable& table) {
    constexpr const char* published_example = "Pedersen and Gómez Arranz 2018, section 7.3.6";
    const auto by_wind_speed = [](Limits limits) { return number(limits).by_number({0, 100}).or_single(); };
    table.add("turbine", section(), required(), "The turbine.");
    table.add("turbine.tilt_deg", number(tilt_deg_limits), required(),
              "The shaft's tilt, as set in the box.");
    table.add("turbine.rotor_rpm", by_wind_speed({0, 300}), required(),
              "A number, or values by wind speed, as in {4: 8.6, 11: 16.1}.");
    table.add("turbine.tilt_increase_deg", by_wind_speed({-15, 15}), assumed("0"),
              "The added tilt under load: a number, or values by wind speed.");
    table.add("turbine.vibration", section(), assumed("{}"), "The nacelle's sideways acceleration.");
    table.add("turbine.vibration.amplitude_m_s2", number({0, 20}), assumed("0.4", published_example),
              "Its amplitude.");
    table.add("turbine.vibration.frequency_hz", number({0, 1000}), assumed("9", published_example),
              "Its frequency.");
}

void declare_turbulence(KeyTable& table) {
    table.add("turbulence", section(), by_default("{}"), "Where the wind's fluctuations come from.");
    table.add("turbulence.source", choice({"mann", "kaimal", "series", "boxes"}), by_default("mann"),
              "A model, a measured series, or turbulence boxes.");
    table.add("turbulence.sigma_ratios", number({0, 5}).list(3, 3), by_default("[1, 0.8, 0.5]"),
              "The standard deviations of u, v and w over TI·U.");
    table.add("turbulence.length_scale_m", number({0.1, 1e4}), by_default("33.6"),
              "For mann: the length scale L.");
    table.add("turbulence.gamma", number({0, mann::max_gamma}), by_default("3.9"),
              "For mann: the shear distortion Γ.");
    table.add("turbulence.scale_parameter_m", number({0.1, 1e4}), by_default("42"),
              "For kaimal: the scale parameter Λ1.");
    table.add("turbulence.file", text().list(1, 100'000), no_default(),
              "For series: a table at sampling.rate_hz, or several that follow each other.");
    table.add("turbulence.columns", text().list(3, 3), by_default("[u, v, w]"),
              "For series: its columns, by name or by number.");
    table.add("turbulence.align", flag(), by_default("false"),
              "For series: turn each period into its mean wind.");
    table.add("turbulence.prefixes", text().list(1, 10'000), no_default(),
              "For boxes: HAWC2, .bts or HDF5 boxes.");
    declare_grid("turbulence", no_default(), table);

    table.add("sampling", section(), by_default("{}"), "The simulated periods.");
    table.add("sampling.duration_s", number({0.01, 86400}), by_default("600"), "The length of a period.");
    table.add("sampling.rate_hz", number({0.01, 1000}), by_default("10"), "The samples in a second.");
    table.add("sampling.realisations", integer(1, max_realisations), by_default("64"),
              "The periods at each wind speed. Wind from files gives all that it holds by default.");
}

void declare_classes(KeyTable& table) {
    const ValueForm class_name = choice({"A", "B", "C", "D", "S"});
    const ValueForm levels = integer(1, 201);
    table.add("classification", section(), by_default("{}"), "The classes of operating conditions.");
    table.add("classification.classes", class_name.list(1, 5), no_default(),
              "By default A and B, and S if it is described.");
    table.add("classification.levels", section(), by_default("{}"),
              "How many evenly spaced values of each range are simulated, ends included.");
    table.add("classification.levels.turbulence", levels, by_default("4"), "Of the turbulence intensity.");
    table.add("classification.levels.inclination", levels, by_default("7"), "Of the flow inclination.");
    table.add("classification.levels.yaw", levels, by_default("5"), "Of the yaw misalignment.");
    table.add("classification.S", section(), no_default(), "The ranges of your own class.");
    table.add("classification.S.turbulence_intensity", number(intensity_limits).list(2, 2), required(),
              "The lowest and highest, as fractions.");
    table.add("classification.S.inclination_deg", number(inclination_deg_limits).list(2, 2), required(),
              "The lowest and highest flow inclination.");
    table.add("classification.S.yaw_deg", number(yaw_deg_limits).list(2, 2), required(),
              "The lowest and highest yaw misalignment.");

    table.add("budget", section(), by_default("{}"), "The uncertainty budget.");
    table.add("budget.class", class_name, no_default(),
              "The class that gives the operational term. By default it is the first.");
    table.add("budget.reference", section(), assumed("{}"),
              "The condition at which the terms are worked out.");
    table.add("budget.reference.turbulence_intensity", number(intensity_limits), assumed("0.1"),
              "As a fraction.");
    table.add("budget.reference.inclination_deg", number(inclination_deg_limits), assumed("0"),
              "The flow inclination.");
    table.add("budget.reference.yaw_deg", number(yaw_deg_limits), assumed("0"), "The yaw misalignment.");
}

void declare_distribution(const std::string& path, Shape usual, KeyTable& table) {
    table.add(path + ".distribution", choice(shape_names()),
              by_default(shape_names()[static_cast<std::size_t>(usual)]),
              "The shape of the error's distribution.");
    table.add(path + ".degrees_of_freedom", number({3, 1e6}), no_default(), "Required for student_t.");
}

void declare_term(const TermKind& kind, KeyTable& table) {
    const std::string path = "budget.inputs." + kind.key;
    const KeyDefault absent =
        kind.default_value.empty() ? no_default() : assumed(kind.default_value, kind.default_source);
    const std::string help = "The standard uncertainty from this source: " + kind.label + ".";
    if (kind.name == wind_tunnel_term) {
        table.add(path, section(), absent, help);
        table.add(path + ".offset_m_s", number({0, 1}), assumed("0.000855", kind.default_source),
                  "The constant part of the uncertainty of the tunnel's speed.");
        table.add(path + ".slope", number({0, 0.2}), assumed("0.00224", kind.default_source),
                  "Its part in proportion to the speed.");
        table.add(path + ".path_angle_deg", number({0, 10}), assumed("0.2", kind.default_source),
                  "The uncertainty of the path's angle in the tunnel.");
    } else {
        table.add(path, number({0, kind.largest}), absent, help);
        table.add(path + ".u", number({0, kind.largest}), required(),
                  "The standard uncertainty, whatever the distribution.");
    }
    declare_distribution(path, kind.distribution, table);
    if (kind.sensors() > 1)
        table.add(path + ".correlation", number({-0.5, 1}), by_default(fmt::format("{}", kind.correlation)),
                  "Between the errors of any two sensors. Three cannot all be correlated below -0.5.");
}

void declare_terms(KeyTable& table) {
    table.add("budget.inputs", section(), by_default("{}"), "The standard uncertainty of each input.");
    for (const TermKind& kind : term_kinds()) declare_term(kind, table);

    table.add("budget.default_constants", flag(), no_default(),
              "What the box is set to, if its means are converted to the calibrated constants afterwards. "
              "That term is then simulated. true stands for 1 and 1.");
    table.add("budget.default_constants.k1", number(k1_limits), by_default("1"), "The box's speed constant.");
    table.add("budget.default_constants.k_alpha", number(k_alpha_limits), by_default("1"),
              "The box's angle constant.");
    table.add("budget.target_percent", number({0.001, 100}), no_default(),
              "The largest u_Uhor that you can accept, in per cent of the wind speed. The results then give "
              "the largest uncertainty of each input that meets it.");
    table.add("budget.target_at_m_s", number({0.5, 100}).list(1, max_wind_speeds), no_default(),
              "The wind speeds at which the target must hold. By default these are all that are simulated.");

    table.add("budget.extra", section().list(0, max_extra_terms), no_default(),
              "Terms of your own, which are added to the horizontal wind speed.");
    table.add("budget.extra.name", text(), required(), "The term's name in the results.");
    table.add("budget.extra.percent", number({0, 100}), no_default(),
              "The standard uncertainty, in per cent of the wind speed.");
    table.add("budget.extra.m_s", number({0, 10}), no_default(),
              "The standard uncertainty in m/s, in place of percent.");
    declare_distribution("budget.extra", Shape::normal, table);
    table.add("budget.extra.absorbed", flag(), by_default("false"),
              "Whether a transfer function absorbs the term, on the turbine that it was measured on.");
}

void declare_monte_carlo(KeyTable& table) {
    constexpr std::uint64_t max_trials = 100'000'000;
    table.add("monte_carlo", flag(), no_default(),
              "Check the budget by Monte Carlo trials: true, or the keys below.");
    table.add("monte_carlo.trials", integer(1, max_trials), by_default("20000"),
              "The trials at each wind speed. With a tolerance it is their limit, by default 1000000.");
    table.add("monte_carlo.method", choice({"periods", "surface"}), no_default(),
              "Simulate a whole period for each trial, which is the default, or draw the trials on a fitted "
              "response surface, which is much faster.");
    table.add("monte_carlo.tolerance_m_s", number({1e-12, 10}), no_default(),
              "Stop each wind speed once its results are this stable.");
    table.add("monte_carlo.conditions", choice({"reference", "class"}), by_default("reference"),
              "Run the trials at the reference condition, or across the budget's class.");
    table.add("monte_carlo.coverage", number({0.5, 0.9999}), by_default("0.95"),
              "The probability that the intervals cover.");
    table.add("monte_carlo.points", choice({"random", "sobol"}), by_default("random"),
              "How the trials are drawn.");
    table.add("monte_carlo.significant_digits", integer(1, 4), by_default("1"),
              "The digits of u to which the linear budget is checked.");
    table.add("monte_carlo.sensitivity", flag(), by_default("false"), "Estimate Sobol indices.");
    table.add("monte_carlo.sensitivity_trials", integer(min_trials, max_trials), no_default(),
              "Their base sample. By default it is as large as trials, but at most 8192.");
}

void declare_sweep(KeyTable& table) {
    table.add(
        "sweep", section().list(1, max_variants).or_single().or_by_name(), no_default(),
        "Runs several variants of the scenario. Give lists of values by key, as in {turbine.tilt_deg: "
        "[4, 6]}, to run every combination. Or give a list of variants, each with a name and its keys.");
    table.add("sweep.name", text(), no_default(), "The variant's name in the results.");
    table.add("sweep.set", section().or_by_name(), no_default(),
              "The keys in which the variant differs from the scenario, as in {turbine.tilt_deg: 4}.");
}

}  // namespace

const KeyTable& scenario_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the scenario"};
        table.add("name", text(), by_default("Unnamed scenario"),
                  "Is shown in the summary and stored in the results.");
        table.add("seed", integer(0, UINT64_MAX), by_default("1"), "The seed of all random numbers.");
        for (const auto declare :
             {declare_speeds, declare_spinner, declare_simulated_turbine, declare_turbulence, declare_classes,
              declare_terms, declare_monte_carlo, declare_sweep, laboratory::declare_report})
            declare(table);
        return table;
    }();
    return all;
}

}  // namespace spinwind
