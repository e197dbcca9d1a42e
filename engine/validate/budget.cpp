#include <cmath>

#include "engine/core/angle.hpp"
#include "engine/core/statistics.hpp"
#include "engine/validate/reference_tables.hpp"
#include "engine/validate/scenarios.hpp"

namespace spinwind::validate {
namespace {

Numbers default_constants_term() {
    return reference_column("check-default-constants.csv", "default_constants");
}

ComparedValues fixed_series_budget(Context& context) {
    const Dataset& results = context.results_of(simulate_fixed_series);
    ComparedValues compared;
    for (const std::string term :
         {"wind_tunnel_1", "wind_tunnel_2", "wind_tunnel_3", "k_alpha", "longitudinal", "direction",
          "path_angle", "lateral", "accelerometer", "operational"})
        compared.add(term, results.numbers("budget_" + term), reference_column("check-budget.csv", term),
                     simulated_speed);
    // The stored total lacks the term of the default constants, which this simulation has.
    Numbers totals = reference_column("check-budget.csv", "u_uhor");
    const Numbers further = default_constants_term();
    for (std::size_t i = 0; i < totals.size(); ++i) totals[i] = std::hypot(totals[i], further.at(i));
    compared.add("u_uhor", results.numbers("u_uhor"), totals, simulated_speed);
    return compared;
}

ComparedValues fixed_series_default_constants(Context& context) {
    ComparedValues compared;
    compared.add("default_constants",
                 context.results_of(simulate_fixed_series).numbers("budget_default_constants"),
                 default_constants_term(), simulated_speed);
    return compared;
}

// These numbers are those of `steady_wind_scenario`.
constexpr double steady_speed = 10;
constexpr double steady_k1 = 0.6;
constexpr double steady_k_alpha = 1.4;
constexpr double sensor_radius = 1.2;
constexpr double sensor_speed = 15 * 2 * pi / 60 * sensor_radius;
constexpr double position_angle = radians(55);
constexpr double path_angle = radians(35);
constexpr double path_height = 0.1;

/// One sensor reads too much by the fraction `error`. A third of that goes into the speed along the shaft.
/// The box also sees a wind across the shaft, which turns with the rotor and adds to the second order.
double effect_of_one_sensor(double error) {
    const double along = 1 + error / 3;
    const double across = 2 * error / (3 * steady_k_alpha);
    return steady_speed * (along + square(across) / (4 * along) - 1);
}

/// The relative change of the path speed on a sphere when the sensor is moved along the surface.
double longitudinal_error(double distance) {
    const double sphere = sensor_radius / std::sin(position_angle);
    const double q = std::pow(sphere / (sphere + path_height), 3);
    const auto path_speed = [q](double position) {
        return std::sin(position) * (1 + q / 2) * std::cos(path_angle) +
               std::cos(position) * (1 - q) * std::sin(path_angle);
    };
    return path_speed(position_angle + distance / sphere) / path_speed(position_angle) - 1;
}

/// The relative change of a projection when its angle grows.
double turning_error(double angle, double change) {
    return std::cos(angle + change) / std::cos(angle) - 1;
}

double tunnel_error() {
    const double path_speed = steady_k1 * steady_speed;
    const double in_tunnel = path_speed / std::cos(path_angle);
    return std::hypot((0.01 + 0.003 * in_tunnel) * std::cos(path_angle),
                      in_tunnel * std::sin(path_angle) * radians(0.2)) /
           path_speed;
}

ComparedValues steady_wind_budget(Context& context) {
    const Dataset results = simulate_on_target(
        steady_wind_scenario(
            {"budget.inputs={wind_tunnel: {offset_m_s: 0.01, slope: 0.003, path_angle_deg: "
             "0.2}, k1_percent: 0.5, k_alpha_percent: 0, longitudinal_m: 0.02, lateral_m: 0, "
             "direction_deg: 2, path_angle_deg: 0.5, accelerometer_deg: 0, acquisition_m_s: "
             "0.01, default_constants_percent: 0.15, geometry_percent: 0.2, "
             "induction_percent: 0.3, algorithm_percent: 0.4}"}),
        context);
    ComparedValues compared;
    const auto term = [&](const std::string& name, double expected) {
        compared.add(name, results.number("budget_" + name), expected, simulated_speed);
        return expected;
    };
    double tunnels = 0;
    for (const char* name : {"wind_tunnel_1", "wind_tunnel_2", "wind_tunnel_3"})
        tunnels += term(name, effect_of_one_sensor(tunnel_error()));
    double variance = square(tunnels) + square(term("acquisition", 0.01));
    using Share = std::pair<const char*, double>;
    for (const auto& [name, error] :
         {Share{"longitudinal", longitudinal_error(0.02)},
          Share{"direction", turning_error(std::atan(sensor_speed / steady_speed), radians(2))},
          Share{"path_angle", turning_error(path_angle, radians(0.5))}})
        variance += 3 * square(term(name, effect_of_one_sensor(error)));
    for (const auto& [name, percent] :
         {Share{"k1", 0.5}, Share{"default_constants", 0.15}, Share{"geometry", 0.2}, Share{"induction", 0.3},
          Share{"algorithm", 0.4}})
        variance += square(term(name, percent / 100 * steady_speed));
    compared.add("u_uhor", results.number("u_uhor"), std::sqrt(variance), simulated_speed);
    return compared;
}

}  // namespace

std::vector<Check> budget_checks() {
    return {{"budget", "Budget in a fixed wind series",
             "Ten simulated terms and the combined uncertainty u_Uhor of the reference turbine are compared "
             "at 4, 8 and 16 m/s.",
             "Separate NumPy implementation (check-budget.csv)",
             "The vector kernel works in single precision. The terms of the lateral position and of the "
             "accelerometers are about as small as the tolerance.",
             fixed_series_budget, true},
            {"budget", "Term of the default constants",
             "The simulated error of measuring with k1 = kα = 1, and of converting the means afterwards, is "
             "compared at 4, 8 and 16 m/s.",
             "Separate NumPy implementation (check-default-constants.csv)", single_precision,
             fixed_series_default_constants, true},
            {"budget", "Budget in steady wind",
             "Twelve terms and u_Uhor are compared for steady wind of 10 m/s along the shaft.",
             "Closed form: a relative error g of one sensor gives U·(g/3 + g²/(9·kα²·(1 + g/3))), and the "
             "terms combine by Eq. 54 of Pedersen and Gómez Arranz (2018)",
             single_precision, steady_wind_budget, true}};
}

}  // namespace spinwind::validate
