#pragma once

#include <array>
#include <cmath>

#include "engine/core/angle.hpp"

namespace spinwind {

/// Wind at the rotor centre in m/s. Seen from upwind, x points downwind, y to the right and z up.
struct WindVector {
    double x, y, z;
};

/// What a spinner anemometer reports (Pedersen and Gómez Arranz 2018, Eq. 15–17).
struct WindReading {
    double horizontal_speed, yaw, inclination;
};

/// The speeds along the three sonic paths, in m/s.
using PathSpeeds = std::array<double, 3>;

/// The three accelerometers' signals, in m/s².
using Accelerations = std::array<double, 3>;

/// The constants of the conversion algorithm.
struct SpinnerConstants {
    double k1, k_alpha;
    double tilt;  ///< Of the shaft.

    [[nodiscard]] double k2() const { return k_alpha * k1; }
};

inline constexpr double gravity = 9.81;

/// Where each sensor belongs, clockwise from sensor 1.
inline constexpr std::array<double, 3> sensor_spacing{0, 2 * pi / 3, 4 * pi / 3};

[[nodiscard]] inline WindReading reading_of(WindVector wind) {
    const double horizontal = std::sqrt(wind.x * wind.x + wind.y * wind.y);
    return {horizontal, direction_of(wind.y, wind.x), direction_of(wind.z, horizontal)};
}

[[nodiscard]] inline WindVector vector_of(WindReading reading) {
    const double speed = reading.horizontal_speed;
    return {speed * std::cos(reading.yaw), speed * std::sin(reading.yaw),
            speed * std::tan(reading.inclination)};
}

/// A turn about one axis, with its sine and cosine worked out once.
class Rotation {
public:
    explicit Rotation(double angle) : cos_(std::cos(angle)), sin_(std::sin(angle)) {}

    /// Turns x towards z: the slope of Eq. 29–31, and the step from the nacelle to the shaft of Eq. 35–37.
    [[nodiscard]] WindVector upwards(WindVector wind) const {
        return {wind.x * cos_ - wind.z * sin_, wind.y, wind.x * sin_ + wind.z * cos_};
    }

    /// Turns x towards y: the yaw of Eq. 32–34.
    [[nodiscard]] WindVector sideways(WindVector wind) const {
        return {wind.x * cos_ - wind.y * sin_, wind.x * sin_ + wind.y * cos_, wind.z};
    }

private:
    double cos_, sin_;
};

}  // namespace spinwind
