#include "engine/spinner/sensor.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/statistics.hpp"

namespace spinwind {

double sphere_radius(const SensorGeometry& geometry) {
    return geometry.radius / std::sin(geometry.position_angle);
}

double LateralResponse::gain(double lateral_angle) const {
    if (measured) return 1 + (*measured)(-lateral_angle);
    return 1 + amplitude * std::pow(std::abs(std::sin(factor * lateral_angle)), power);
}

double sphere_path_speed(const SensorGeometry& geometry, double position_angle) {
    const double ratio = 1 / (1 + geometry.path_height / sphere_radius(geometry));
    const double cubed = ratio * ratio * ratio;
    const double tangential = std::sin(position_angle) * (1 + cubed / 2);
    const double radial = std::cos(position_angle) * (1 - cubed);
    return tangential * std::cos(geometry.path_angle) + radial * std::sin(geometry.path_angle);
}

double longitudinal_gain(const SensorGeometry& geometry, double shift) {
    return sphere_path_speed(geometry, geometry.position_angle + shift / sphere_radius(geometry)) /
           sphere_path_speed(geometry, geometry.position_angle);
}

double path_angle_gain(const SensorGeometry& geometry, double error) {
    return std::cos(geometry.path_angle + error) / std::cos(geometry.path_angle);
}

double direction_gain(double lateral_angle, double error) {
    const double held = std::clamp(lateral_angle, -direction_angle_limit, direction_angle_limit);
    return std::cos(held + error) / std::cos(held);
}

double tunnel_uncertainty(const TunnelUncertainty& tunnel, double path_angle, double path_speed) {
    const double cosine = std::cos(path_angle);
    const double tunnel_speed = std::abs(path_speed) / cosine;
    return std::sqrt(square((tunnel.offset + tunnel.slope * tunnel_speed) * cosine) +
                     square(tunnel_speed * std::sin(path_angle) * tunnel.path_angle));
}

}  // namespace spinwind
