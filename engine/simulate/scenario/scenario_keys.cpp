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
    table.add("wind_speeds_m_s.step", number({1e-3, 100}), by_default("1"),
              "The step between the wind speeds.");
}

void declare_spinner(KeyTable& table) {
    constexpr const char* published_fit = "Pedersen and Gómez Arranz 2018, Eq. 28";
    table.add("spinner", section(), required(), "The spinner anemometer.");
    table.add("spinner.k1", number(k1_limits), required(), "The speed constant in the conversion box.");
    table.add("spinner.k_alpha", number(k_alpha_limits), required(),
              "The angle constant in the conversion box.");
    table.add("spinner.sensor_radius_m", number({0.01, 20}), required(),
              "The distance from the shaft's axis to the centre of a sonic path.");
    table.add("spinner.position_angle_deg", number({5, 90}), assumed("55"),
              "The sensors' angle from the nose, on the equivalent sphere.");
    table.add("spinner.path_angle_deg", number(path_angle_deg_limits), assumed("35"),
              "The angle of a sonic path to the surface.");
    table.add("spinner.path_height_m", number({0, 2}), assumed("0.1"),
              "The height of a path's centre above the surface.");
    table.add("spinner.lateral_response", section(), assumed("{}"),
              "A sensor's gain as a function of the lateral angle α: 1 + amplitude·|sin(factor·α)|^power, or "
              "a table.");
    table.add("spinner.lateral_response.amplitude", number({-0.5, 0.5}), assumed("0.025", published_fit),
              "The amplitude in the formula for the gain.");
    table.add("spinner.lateral_response.factor", number({0, 10}), assumed("1.9", published_fit),
              "The factor on the angle in the formula for the gain.");
    table.add("spinner.lateral_response.power", number({0.5, 20}), assumed("4", published_fit),
              "The power of the sine in the formula for the gain.");
    table.add("spinner.lateral_response.table", text(), no_default(),
              "A file that replaces the formula. It has the columns angle_deg and deviation, and optionally "
              "wind_speed_m_s.");
}

void declare_simulated_turbine(KeyTable& table) {
    constexpr const char* published_example = "Pedersen and Gómez Arranz 2018, section 7.3.6";
    const auto by_wind_speed = [](Limits limits) { return number(limits).by_number({0, 100}).or_single(); };
    table.add("turbine", section(), required(), "The turbine.");
    table.add("turbine.tilt_deg", number(tilt_deg_limits), required(),
              "The shaft's tilt, as set in the box.");
    table.add("turbine.rotor_rpm", by_wind_speed({0, 300}), required(),
              "The rotor speed: a number, or values by wind speed, as in {4: 8.6, 11: 16.1}.");
    table.add("turbine.tilt_increase_deg", by_wind_speed({-15, 15}), assumed("0"),
              "The added tilt under load: a number, or values by wind speed.");
    table.add("turbine.vibration", section(), assumed("{}"), "The nacelle's sideways acceleration.");
    table.add("turbine.vibration.amplitude_m_s2", number({0, 20}), assumed("0.4", published_example),
              "The amplitude of the acceleration.");
    table.add("turbine.vibration.frequency_hz", number({0, 1000}), assumed("9", published_example),
              "The frequency of the vibration.");
}

void declare_turbulence(KeyTable& table) {
    table.add("turbulence", section(), by_default("{}"), "Where the wind's fluctuations come from.");
    table.add("turbulence.source", choice({"mann", "kaimal", "series", "boxes"}), by_default("mann"),
              "The source of the turbulence: the Mann or the Kaimal model, a measured series, or turbulence "
              "boxes.");
    table.add("turbulence.sigma_ratios", number({0, 5}).list(3, 3), by_default("[1, 0.8, 0.5]"),
              "The standard deviations of u, v and w, divided by the product of turbulence intensity and "
              "wind speed.");
    table.add("turbulence.length_scale_m", number({0.1, 1e4}), by_default("33.6"),
              "The length scale L, for the source mann.");
    table.add("turbulence.gamma", number({0, mann::max_gamma}), by_default("3.9"),
              "The shear distortion Γ, for the source mann.");
    table.add("turbulence.scale_parameter_m", number({0.1, 1e4}), by_default("42"),
              "The scale parameter Λ1, for the source kaimal.");
    table.add(
        "turbulence.file", text().list(1, 100'000), no_default(),
        "The file for the source series, or several consecutive files. Their rate must be sampling.rate_hz.");
    table.add("turbulence.columns", text().list(3, 3), by_default("[u, v, w]"),
              "The columns of u, v and w for the source series, by name or by number.");
    table.add("turbulence.align", flag(), by_default("false"),
              "Rotate each period of a series so that u points along its mean wind.");
    table.add("turbulence.prefixes", text().list(1, 10'000), no_default(),
              "The prefixes of the turbulence boxes, for the source boxes. The formats are HAWC2, .bts, "
              ".wnd, HDF5 and netCDF.");
    declare_grid("turbulence", no_default(), table);

    table.add("sampling", section(), by_default("{}"), "The simulated periods.");
    table.add("sampling.duration_s", number({0.01, 86400}), by_default("600"), "The length of a period.");
    table.add("sampling.rate_hz", number({0.01, 1000}), by_default("10"), "The sampling rate.");
    table.add("sampling.realisations", integer(1, max_realisations), by_default("64"),
              "The number of periods at each wind speed. For wind from files, the default is as many as the "
              "files hold.");
}

void declare_classes(KeyTable& table) {
    const ValueForm class_name = choice({"A", "B", "C", "D", "S"});
    const ValueForm levels = integer(1, 201);
    table.add("classification", section(), by_default("{}"), "The classes of operating conditions.");
    table.add("classification.classes", class_name.list(1, 5), no_default(),
              "The classes to simulate. By default these are A and B, and also S if its ranges are given.");
    table.add("classification.levels", section(), by_default("{}"),
              "How many evenly spaced values of each range are simulated, ends included.");
    table.add("classification.levels.turbulence", levels, by_default("4"),
              "The number of values of the turbulence intensity.");
    table.add("classification.levels.inclination", levels, by_default("7"),
              "The number of values of the flow inclination.");
    table.add("classification.levels.yaw", levels, by_default("5"),
              "The number of values of the yaw misalignment.");
    table.add("classification.S", section(), no_default(), "The ranges of your own class.");
    table.add("classification.S.turbulence_intensity", number(intensity_limits).list(2, 2), required(),
              "The lowest and highest turbulence intensity, as fractions.");
    table.add("classification.S.inclination_deg", number(inclination_deg_limits).list(2, 2), required(),
              "The lowest and highest flow inclination.");
    table.add("classification.S.yaw_deg", number(yaw_deg_limits).list(2, 2), required(),
              "The lowest and highest yaw misalignment.");

    table.add("budget", section(), by_default("{}"), "The uncertainty budget.");
    table.add("budget.class", class_name, no_default(),
              "The class that gives the operational term. By default it is the first of the classes.");
    table.add("budget.reference", section(), assumed("{}"),
              "The operating condition at which the terms are calculated.");
    table.add("budget.reference.turbulence_intensity", number(intensity_limits), assumed("0.1"),
              "The turbulence intensity, as a fraction.");
    table.add("budget.reference.inclination_deg", number(inclination_deg_limits), assumed("0"),
              "The flow inclination.");
    table.add("budget.reference.yaw_deg", number(yaw_deg_limits), assumed("0"), "The yaw misalignment.");
}

void declare_distribution(const std::string& path, Shape usual, KeyTable& table) {
    table.add(path + ".distribution", choice(shape_names()),
              by_default(shape_names()[static_cast<std::size_t>(usual)]),
              "The shape of the error's distribution.");
    table.add(path + ".degrees_of_freedom", number({3, 1e6}), no_default(),
              "The degrees of freedom. The distribution student_t requires them.");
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
                  "The part of the tunnel's uncertainty that is proportional to the speed.");
        table.add(path + ".path_angle_deg", number({0, 10}), assumed("0.2", kind.default_source),
                  "The uncertainty of the path's angle in the tunnel.");
    } else {
        table.add(path, number({0, kind.largest}), absent, help);
        table.add(path + ".u", number({0, kind.largest}), required(),
                  "The standard uncertainty. It is not a limit, also for a rectangular or triangular "
                  "distribution.");
    }
    declare_distribution(path, kind.distribution, table);
    if (kind.sensors() > 1)
        table.add(path + ".correlation", number({-0.5, 1}), by_default(fmt::format("{}", kind.correlation)),
                  "The correlation between the errors of any two sensors. For three sensors it cannot be "
                  "below -0.5.");
}

void declare_terms(KeyTable& table) {
    table.add("budget.inputs", section(), by_default("{}"), "The standard uncertainty of each input.");
    for (const TermKind& kind : term_kinds()) declare_term(kind, table);

    table.add("budget.default_constants", flag(), no_default(),
              "The constants that are set in the box, if its mean values are converted to the calibrated "
              "constants afterwards. The error of that conversion is then simulated. The value true means k1 "
              "= 1 and k_alpha = 1.");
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
              "The standard uncertainty in m/s, instead of percent.");
    declare_distribution("budget.extra", Shape::normal, table);
    table.add("budget.extra.absorbed", flag(), by_default("false"),
              "Whether a transfer function absorbs the term, on the turbine that it was measured on.");
}

void declare_monte_carlo(KeyTable& table) {
    constexpr std::uint64_t max_trials = 100'000'000;
    table.add("monte_carlo", flag(), no_default(),
              "Check the budget by Monte Carlo trials: true, or the keys below.");
    table.add("monte_carlo.trials", integer(1, max_trials), by_default("20000"),
              "The number of trials at each wind speed. With tolerance_m_s it is the upper limit, and its "
              "default is then 1000000.");
    table.add("monte_carlo.method", choice({"periods", "surface"}), no_default(),
              "With periods, which is the default, each trial simulates a whole period. With surface, the "
              "trials are drawn on a fitted response surface, which is much faster.");
    table.add("monte_carlo.tolerance_m_s", number({1e-12, 10}), no_default(),
              "Stop the trials at a wind speed when its results are stable within this tolerance.");
    table.add("monte_carlo.conditions", choice({"reference", "class"}), by_default("reference"),
              "Run the trials at the reference condition, or across the budget's class.");
    table.add("monte_carlo.coverage", number({0.5, 0.9999}), by_default("0.95"),
              "The coverage probability of the intervals.");
    table.add("monte_carlo.points", choice({"random", "sobol"}), by_default("random"),
              "Whether the trials use random points or a Sobol sequence.");
    table.add("monte_carlo.significant_digits", integer(1, 4), by_default("1"),
              "The number of significant digits of u to which the linear budget is checked.");
    table.add("monte_carlo.sensitivity", flag(), by_default("false"),
              "Estimate Sobol indices, which show how much each input contributes to the uncertainty.");
    table.add(
        "monte_carlo.sensitivity_trials", integer(min_trials, max_trials), no_default(),
        "The base sample size for the Sobol indices. By default it equals trials, but is at most 8192.");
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
                  "The scenario's name in the summary and the results.");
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
