#pragma once

#include <cmath>

#include "engine/core/statistics.hpp"

/// One sonic path. Equation numbers are those of Pedersen and Gómez Arranz (2018).
namespace spinwind {

inline constexpr double zero_celsius = 273.15;
/// The speed of sound in dry air over the root of its temperature in K (Eq. 19).
inline constexpr double sound_constant = 20.05;

/// With the wind and against it, in s.
struct FlightTimes {
    double to = 0, from = 0;
};

struct SonicReading {
    double speed;
    double temperature;  ///< In °C.
};

struct SonicPath {
    double length = 0;
    double blockage = 1.1534;  ///< K0.
    FlightTimes delays;        ///< Of the electronics, from the zero-wind calibration.

    /// Eq. 18 and 19.
    [[nodiscard]] SonicReading reading(FlightTimes measured) const {
        const double faster = length / (measured.to - delays.to);
        const double slower = length / (measured.from - delays.from);
        return {blockage * (faster - slower) / 2,
                square((faster + slower) / 2 / sound_constant) - zero_celsius};
    }

    [[nodiscard]] FlightTimes times(SonicReading reading) const {
        const double sound = sound_constant * std::sqrt(reading.temperature + zero_celsius);
        return {length / (sound + reading.speed / blockage) + delays.to,
                length / (sound - reading.speed / blockage) + delays.from};
    }
};

/// From a measured to a calibrated path speed.
struct SpeedLine {
    double slope = 1, offset = 0;

    /// A certificate's line gives the tunnel's speed, which meets the path at its angle (Eq. 20).
    [[nodiscard]] SpeedLine along_path(double path_angle) const {
        return {slope * std::cos(path_angle), offset * std::cos(path_angle)};
    }
    [[nodiscard]] double calibrated(double measured) const { return slope * measured + offset; }
    [[nodiscard]] double measured(double calibrated) const { return (calibrated - offset) / slope; }
};

}  // namespace spinwind
