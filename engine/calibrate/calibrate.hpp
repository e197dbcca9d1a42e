#pragma once

#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/settings.hpp"

namespace spinwind {

/// The conversion and the calibrations of docs/calibration.md. Each takes the keys of its table in
/// calibration_keys.cpp, and throws InputError and Stopped.

/// The samples, with the three resulting columns added or replaced. The other columns are texts, as they were
/// given.
[[nodiscard]] Dataset convert_samples(Settings settings, const Columns& samples, Monitor& monitor);

/// From covered sensors (Pedersen and Gómez Arranz 2018, section 4.1).
[[nodiscard]] Dataset calibrate_zero_wind(Settings settings, const Columns& samples, Monitor& monitor);

/// From one sensor's mean speeds in a wind tunnel.
[[nodiscard]] Dataset calibrate_tunnel(Settings settings, const Columns& points, Monitor& monitor);

/// The formula for a sensor's lateral response (Pedersen and Gómez Arranz 2018, Eq. 28), fitted to a wind
/// tunnel's table.
[[nodiscard]] Dataset calibrate_lateral(Settings settings, const Columns& points, Monitor& monitor);

/// From path speeds on a turning rotor (DTU Wind Energy E-0040, section 2.3). F2x come from each sensor's
/// once-per-revolution amplitude, or from the report's sorted slopes, which in turbulent wind also hold F1x.
[[nodiscard]] Dataset calibrate_internal(Settings settings, const Columns& samples, Monitor& monitor);

/// k_alpha by yawing a stopped turbine in and out of the wind (Demurtas and Janssen 2016), or from path
/// speeds at a known angle between wind and shaft, as CFD gives them (DTU Wind Energy E-0040, section 2.4.2).
[[nodiscard]] Dataset calibrate_angle(Settings settings, const Columns& samples, Monitor& monitor);

/// The same from one or more yawing tests. Only the unbiased method can pool several.
[[nodiscard]] Dataset calibrate_angle_from_all(Settings settings, const std::vector<Columns>& tests,
                                               Monitor& monitor);

/// From mean speeds beside a mast or lidar (Demurtas, Pedersen and Wagner 2017, Eq. 1): of a stopped rotor
/// that faces the wind if there are enough such records, and otherwise in high wind.
[[nodiscard]] Dataset calibrate_speed(Settings settings, const Columns& records, Monitor& monitor);

inline constexpr std::size_t enough_f1_records = 18;  ///< Three hours.

}  // namespace spinwind
