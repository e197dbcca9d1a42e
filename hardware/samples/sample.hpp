#pragma once

#include <array>
#include <cstdint>

#include "engine/core/statistics.hpp"
#include "engine/core/time.hpp"
#include "engine/spinner/conversion.hpp"
#include "hardware/log/recorded_log.hpp"

namespace spinwind {

/// Why a line is left out. A gap is the one entry that stands for no line.
enum class Fault : std::uint8_t {
    none,
    malformed,
    cut_off,
    quality,
    out_of_range,
    frozen,
    spike,
    repeated_time,
    clock_jump,
    gap
};
inline constexpr std::array fault_names{"",       "malformed", "cut off",       "quality",    "out of range",
                                        "frozen", "spike",     "repeated time", "clock jump", "gap"};

/// One telegram, calibrated. What the box does not tell is NaN.
struct Sample {
    Time time;
    LogPlace place;
    std::uint64_t sequence = 0;  ///< Counts all lines that are not blank.
    Fault fault = Fault::none;   ///< A sample that is left out still tells that the clock runs.

    std::array<double, 3> watched{no_value, no_value, no_value};  ///< The speeds that may freeze or spike.
    PathSpeeds speeds{no_value, no_value, no_value};
    WindReading reading{};
    Azimuth azimuth{no_value, no_value};
    double temperature = no_value, nacelle = no_value, rotor_rpm = no_value;
};

}  // namespace spinwind
