#pragma once

#include "engine/calibrate/sample_table.hpp"
#include "engine/spinner/sonic.hpp"

namespace spinwind {

struct ZeroWindCalibration {
    /// From times of flight: what they exceed the time of sound by. Otherwise nothing.
    std::optional<std::array<FlightTimes, 3>> delays;
    /// What each path reads without the calibration, in m/s.
    std::array<Moments, 3> speeds;
    std::vector<std::string> warnings;
};

/// From covered sensors (Pedersen and Gómez Arranz 2018, section 4.1). Only times of flight need the path's
/// length and the air's temperature in °C, which may otherwise be NaN. Throws InputError.
[[nodiscard]] ZeroWindCalibration calibrate_zero_wind(SampleTable& table, double path_length,
                                                      double temperature);

}  // namespace spinwind
