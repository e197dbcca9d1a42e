#pragma once

namespace spinwind {

/// The deviation that a class index of 1 allows: 1 % of 5 m/s + U/2 (Pedersen and Gómez Arranz 2018, Eq. 49
/// and 52).
[[nodiscard]] constexpr double unit_envelope(double wind_speed) {
    return (5 + wind_speed / 2) / 100;
}

}  // namespace spinwind
