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

/// The same direction within ±π.
[[nodiscard]] inline double wrapped(double angle) {
    return std::abs(angle) <= pi ? angle : std::remainder(angle, 2 * pi);
}

}  // namespace spinwind
