#pragma once

#include "engine/calibrate/sample_table.hpp"
#include "engine/core/statistics.hpp"

namespace spinwind {

inline constexpr std::size_t enough_f1_records = 18;  ///< Three hours.

struct SpeedSettings {
    bool stopped = false;  ///< The rotor stood still in all records.
    double above = 15;     ///< The reference speed in m/s beyond which a turning rotor induces little.
};

struct SpeedCalibration {
    Moments f1;  ///< Of the ratios of spinner to reference speed.
    bool from_stopped_rotor;
    std::vector<std::string> warnings;
};

/// From mean speeds beside a mast or lidar (Demurtas, Pedersen and Wagner 2017, Eq. 1): of a stopped rotor
/// that faces the wind if there are enough such records, and otherwise in high wind. Throws InputError.
[[nodiscard]] SpeedCalibration calibrate_speed(SampleTable& table, const SpeedSettings& settings);

}  // namespace spinwind
