#pragma once

#include <cmath>
#include <numbers>

namespace spinwind {

inline constexpr double pi = std::numbers::pi;

[[nodiscard]] constexpr double radians(double degrees) {
    return degrees * (pi / 180);
}

[[nodiscard]] constexpr double degrees(double radians) {
    return radians * (180 / pi);
}

/// atan2 to within rounding. The C library's atan is quicker than its atan2.
[[nodiscard]] inline double direction_of(double y, double x) {
    if (x == 0) return std::atan2(y, x);
    return std::atan(y / x) + (x > 0 ? 0 : std::copysign(pi, y));
}

/// The same direction within ±π.
[[nodiscard]] inline double wrapped(double angle) {
    return std::abs(angle) <= pi ? angle : std::remainder(angle, 2 * pi);
}

}  // namespace spinwind
