#pragma once

#include "engine/core/limits.hpp"

namespace spinwind {

/// What a spinner anemometer's constants can be, wherever a user gives them.
inline constexpr Limits k1_limits{0.05, 10};
inline constexpr Limits k_alpha_limits{0.05, 10};
inline constexpr Limits tilt_deg_limits{-30, 30};
inline constexpr Limits path_length_limits{0.01, 2};
inline constexpr Limits path_angle_deg_limits{0, 80};

}  // namespace spinwind
