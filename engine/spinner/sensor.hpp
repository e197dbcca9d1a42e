#pragma once

#include <optional>

#include "engine/core/angle.hpp"
#include "engine/core/curve.hpp"

/// How one sonic sensor errs. Equation numbers are those of Pedersen and Gómez Arranz (2018).
namespace spinwind {

/// The sensor's gain by the lateral angle of the flow.
struct LateralResponse {
    double amplitude = 0, factor = 0, power = 1;  ///< Of Eq. 28.
    /// Replaces the formula. It has the wind tunnel's sign, in which rotation gives negative angles.
    std::optional<Curve> measured;

    [[nodiscard]] double gain(double lateral_angle) const;
};

/// Where the sensors sit, on the sphere that stands in for the spinner.
struct SensorGeometry {
    double radius;          ///< From the shaft's axis.
    double position_angle;  ///< From the nose.
    double path_angle;      ///< To the surface.
    double path_height;     ///< Of the path's centre above the surface.
};

/// The standard uncertainties on a wind tunnel certificate: offset + slope·speed, and the path angle's.
struct TunnelUncertainty {
    double offset = 0, slope = 0, path_angle = 0;
};

[[nodiscard]] double sphere_radius(const SensorGeometry& geometry);

/// The path speed in potential flow round the sphere, over the free speed (Eq. 25–27, with R/r for r/R).
[[nodiscard]] double sphere_path_speed(const SensorGeometry& geometry, double position_angle);

/// The gain of a sensor that sits `shift` metres too far towards the nacelle.
[[nodiscard]] double longitudinal_gain(const SensorGeometry& geometry, double shift);

/// The gain of a path that is tilted up by `error`.
[[nodiscard]] double path_angle_gain(const SensorGeometry& geometry, double error);

/// The direction gain grows without bound towards 90°, so its lateral angle is held within the range that
/// wind tunnels measure.
inline constexpr double direction_angle_limit = radians(70);

/// The gain of a sensor that is turned by `error` about its foot.
[[nodiscard]] double direction_gain(double lateral_angle, double error);

/// The standard uncertainty that the wind tunnel calibration gives a path speed
/// (Demurtas, Pedersen and Wagner 2017, Eq. 12).
[[nodiscard]] double tunnel_uncertainty(const TunnelUncertainty& tunnel, double path_angle,
                                        double path_speed);

}  // namespace spinwind
