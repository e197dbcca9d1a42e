#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "engine/io/table/units.hpp"
#include "engine/io/yaml/setting.hpp"

namespace spinwind::measure {

/// A quantity that a record may hold. Angles stay in degrees and power in kW, so that a filter's inclusive
/// limits and the edges of bins meet the values exactly as they were written.
struct SignalKind {
    std::string_view name;
    Dimension dimension;
    Limits possible;
    std::string_view units, description;  ///< In results.h5.
};

inline constexpr Limits any_value{-1e15, 1e15};
inline constexpr Limits possible_speed{0, 75};

/// `derived_signals` at the end are not read from columns.
inline constexpr std::array<SignalKind, 26> signal_kinds{{
    {"reference_speed", Dimension::speed, possible_speed, "m s-1", "wind speed of the mast or lidar"},
    {"reference_std", Dimension::speed, {0, 30}, "m s-1", "standard deviation of the reference wind speed"},
    {"control_speed", Dimension::speed, possible_speed, "m s-1", "wind speed of the control anemometer"},
    {"spinner_speed", Dimension::speed, possible_speed, "m s-1", "wind speed of the spinner anemometer"},
    {"spinner_std", Dimension::speed, {0, 30}, "m s-1", "standard deviation of the spinner wind speed"},
    {"nacelle_speed", Dimension::speed, possible_speed, "m s-1", "wind speed of the nacelle anemometer"},
    {"direction", Dimension::angle, {-180, 540}, "degree", "wind direction"},
    {"nacelle", Dimension::angle, {-900, 900}, "degree", "nacelle direction"},
    {"yaw", Dimension::angle, {-180, 360}, "degree", "yaw misalignment"},
    {"inclination", Dimension::angle, {-90, 90}, "degree", "flow inclination"},
    {"turbulence_intensity", Dimension::share, {0, 2}, "1", "turbulence intensity"},
    {"shear", Dimension::none, {-20, 20}, "1", "shear exponent"},
    {"density", Dimension::density, {0.6, 1.7}, "kg m-3", "air density"},
    {"temperature", Dimension::temperature, {200, 340}, "K", "air temperature"},
    {"pressure", Dimension::pressure, {50'000, 115'000}, "Pa", "air pressure"},
    {"humidity", Dimension::share, {0, 1.1}, "1", "relative humidity"},
    {"power", Dimension::power, {-0.2, 2}, "kW", "electric power"},  // the limits are shares of rated power
    {"rotor_speed", Dimension::rotation, {-3000, 3000}, "min-1", "rotor speed"},
    {"pitch", Dimension::angle, {-95, 360}, "degree", "pitch angle"},
    {"status", Dimension::none, any_value, "1", "status signal"},
    {"availability", Dimension::share, {0, 1}, "1", "lidar availability"},
    {"cnr", Dimension::none, {-80, 60}, "dB", "lidar carrier-to-noise ratio"},
    {"lidar_height", Dimension::length, {1, 500}, "m", "height at which the lidar measures"},
    {"free_speed", Dimension::speed, possible_speed, "m s-1", "free wind speed from the spinner anemometer"},
    {"control_ratio", Dimension::none, any_value, "1", "ratio of reference to control anemometer"},
    {"cp", Dimension::none, any_value, "1", "power coefficient"},
}};
inline constexpr std::size_t derived_signals = 3;

/// These are derived too, but only for campaigns that ask for them.
inline constexpr const char* rotor_equivalent_signal = "rotor-equivalent speed";
inline constexpr const char* without_veer_signal = "rotor-equivalent speed without veer";
inline constexpr const char* nacelle_free_signal = "nacelle_free_speed";

/// Null for a column of the user's own.
[[nodiscard]] inline const SignalKind* signal_kind(std::string_view name) {
    const auto* kind = std::ranges::find(signal_kinds, name, &SignalKind::name);
    return kind == signal_kinds.end() ? nullptr : kind;
}

}  // namespace spinwind::measure
