#pragma once

#include "engine/spinner/wind.hpp"

/// The conversion algorithm as Pedersen and Gómez Arranz (2018) write it, through the angles α and θ.
namespace spinwind::angular_form {

/// The inverse transform (Eq. 1–3 and 8–11), from the wind in the shaft's frame. `positions` are the sensors'
/// angles from where sensor 1 belongs.
[[nodiscard]] PathSpeeds path_speeds(WindVector shaft_wind, double azimuth, const SpinnerConstants& spinner,
                                     const std::array<double, 3>& positions = sensor_spacing);

/// The direct transform (Eq. 4–11), to the wind in the shaft's frame.
[[nodiscard]] WindVector shaft_wind(const PathSpeeds& speeds, double azimuth,
                                    const SpinnerConstants& spinner);

/// The rotor's azimuth from the accelerometers. What all three have in common drops out.
[[nodiscard]] double azimuth(const Accelerations& signals);

}  // namespace spinwind::angular_form
