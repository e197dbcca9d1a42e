#include <algorithm>
#include <cmath>

#include "engine/core/angle.hpp"
#include "engine/validate/reference_tables.hpp"
#include "engine/validate/scenarios.hpp"

namespace spinwind::validate {
namespace {

ComparedValues fixed_series_deviations(Context& context) {
    const Dataset& results = context.results_of(simulate_fixed_series);
    ComparedValues compared;
    const auto add = [&](const char* variable, const char* column, Tolerance tolerance) {
        compared.add(column, results.numbers(variable), reference_column("check-deviations.csv", column),
                     tolerance);
    };
    add("deviation", "deviation_m_s", simulated_speed);
    add("yaw_deviation", "yaw_deviation_deg", simulated_angle);
    add("inclination_deviation", "inclination_deviation_deg", simulated_angle);
    return compared;
}

/// What the tolerance of a deviation means for an index at 4 m/s.
constexpr Tolerance simulated_index{3e-4, ""};

ComparedValues fixed_series_indices(Context& context) {
    ComparedValues compared;
    compared.add("class index", context.results_of(simulate_fixed_series).numbers("class_index"),
                 reference_column("check-classes.csv", "index"), simulated_index);
    return compared;
}

ComparedValues tilted_shaft_index(Context& context) {
    const Dataset results = simulate_on_target(
        steady_wind_scenario({"turbine.tilt_deg=5", "turbine.tilt_increase_deg=2",
                              "classification.S.inclination_deg=[-10, 15]",
                              "classification.S.yaw_deg=[0, 30]",
                              "classification.levels={turbulence: 1, inclination: 2, yaw: 2}"}),
        context);
    constexpr double speed = 10;
    constexpr double increase = radians(2);
    Numbers deviations;
    double largest = 0;
    for (const double inclination : {radians(-10), radians(15)}) {
        for (const double yaw : {0.0, radians(30)}) {
            const double level = speed * std::cos(inclination);
            const double along = level * std::cos(yaw) * std::cos(increase) -
                                 speed * std::sin(inclination) * std::sin(increase);
            deviations.push_back(std::hypot(along, level * std::sin(yaw)) - level);
            largest = std::max(largest, std::abs(deviations.back()));
        }
    }
    ComparedValues compared;
    compared.add("deviation_m_s", results.numbers("deviation"), deviations, simulated_speed);
    compared.add("class index", results.number("class_index"), 100 * largest / (5 + speed / 2),
                 simulated_index);
    return compared;
}

ComparedValues mann_turbulence_indices(Context& context) {
    const Dataset results = simulate_on_target(
        fixed_series_scenario({"turbulence={source: mann, length_scale_m: 33.6, gamma: 3.9}",
                               "wind_speeds_m_s=[4, 11]", "sampling.realisations=16",
                               "classification.levels={turbulence: 2, inclination: 2, yaw: 2}"}),
        context);
    ComparedValues compared;
    compared.add("class index", results.numbers("class_index"),
                 reference_column("reference-classes.csv", "index"), relative(0.015));
    return compared;
}

}  // namespace

std::vector<Check> class_checks() {
    return {
        {"class", "Deviations in a fixed wind series",
         "The reference turbine is simulated in one fixed series of ten minutes. The deviations of speed, "
         "yaw and inclination are compared for 108 conditions of classes A and B.",
         "Separate NumPy implementation (check-deviations.csv)", single_precision, fixed_series_deviations,
         true},
        {"class", "Class indices in a fixed wind series",
         "The indices of classes A and B are compared for the same simulation.",
         "Separate NumPy implementation (check-classes.csv)",
         "It corresponds to the tolerance of a deviation at 4 m/s.", fixed_series_indices, true},
        {"class", "Class index in steady wind",
         "An ideal instrument is simulated in steady wind, on a shaft that is tilted 2° more than the box "
         "assumes. Four deviations and the index of class S are compared.",
         "Closed form: the measured wind is the true wind turned by 2°, and the index is "
         "100·max |deviation|/(5 m/s + U/2)",
         single_precision, tilted_shaft_index, true},
        {"class", "Class indices in Mann turbulence",
         "The reference turbine is simulated in 16 realisations of Mann turbulence, at the wind speeds and "
         "conditions that decide classes A and B.",
         "Separate NumPy implementation (reference-classes.csv)",
         "The two programs use different random numbers. The index of class A has a standard error of "
         "0.35 %, and the stored value has three digits.",
         mann_turbulence_indices}};
}

}  // namespace spinwind::validate
