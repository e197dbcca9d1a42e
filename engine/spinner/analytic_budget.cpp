#include "engine/spinner/analytic_budget.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/core/statistics.hpp"

namespace spinwind {

using std::numbers::sqrt3;

AnalyticBudget analytic_budget(const AnalyticInputs& inputs, double wind_speed, double inflow_angle) {
    const double k1 = inputs.constants.k1;
    const double cosine = std::cos(inflow_angle);
    const double tangent = std::tan(inflow_angle);
    const double mean_path_speed = wind_speed * k1 * cosine;
    AnalyticBudget u{};
    u.path_speed = tunnel_uncertainty(inputs.tunnel, inputs.path_angle, mean_path_speed);
    u.mean_path_speed = u.path_speed / sqrt3;
    // In Eq. 22 tan α is the path speeds' amplitude over k_alpha·V_ave. Summed over the three sensors, its
    // derivatives do not depend on the azimuth.
    const double relative = u.mean_path_speed / mean_path_speed;
    u.inflow_angle =
        square(cosine) * std::sqrt(2 * square(relative / inputs.constants.k_alpha) +
                                   square(tangent) * (square(relative) + square(inputs.u_k_alpha)));
    u.speed = wind_speed * std::hypot(relative, tangent * u.inflow_angle);
    u.fitted_speed = fitted_uncertainty(wind_speed);
    u.between_tunnels = 0.01 / sqrt3 * wind_speed;
    u.mounting = inputs.u_mounting * wind_speed;
    u.reference_turbine = std::hypot(u.speed, u.between_tunnels);
    u.second_turbine = std::hypot(u.reference_turbine, u.mounting);
    return u;
}

double fitted_uncertainty(double wind_speed) {
    return -0.005 + std::sqrt(wind_speed) / 80;
}

double mounting_uncertainty(double one_path_speed, double other_path_speed) {
    return std::abs(one_path_speed - other_path_speed) / (2 * sqrt3);
}

double three_point_path_speed(const SensorGeometry& geometry, double shift) {
    constexpr double path_length = 0.167;
    const double sphere = sphere_radius(geometry);
    double sum = 0;
    for (const double along : {-path_length / 2, 0.0, path_length / 2}) {
        // Downstream the path falls towards the surface, which itself curves away.
        const double forwards = along * std::cos(geometry.path_angle);
        const double outwards = sphere + geometry.path_height - along * std::sin(geometry.path_angle);
        const double turn = std::atan2(forwards, outwards);
        SensorGeometry local = geometry;
        local.path_height = std::max(0.0, std::hypot(forwards, outwards) - sphere);
        local.path_angle -= turn;
        sum += sphere_path_speed(local, geometry.position_angle + shift / sphere + turn);
    }
    return sum / 3;
}

}  // namespace spinwind
