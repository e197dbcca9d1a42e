#pragma once

namespace spinwind {

/// The values that a number may have, ends included.
struct Limits {
    double low, high;
};

[[nodiscard]] constexpr bool is_within(Limits limits, double value) {
    return value >= limits.low && value <= limits.high;
}

}  // namespace spinwind
