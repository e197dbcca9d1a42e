#pragma once

#include <rapidcheck.h>

#include "tests/support.hpp"

namespace spinwind::test {

/// Inside a property: any number in the range, in a million steps.
inline double any_between(double low, double high) {
    constexpr int steps = 1'000'000;
    return low + (high - low) * *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, steps + 1)) / steps;
}

/// Tries a property a hundred times. ctest fixes the seed through RC_PARAMS.
inline void check_property(const std::function<void()>& property) {
    CHECK(rc::check([&property] { property(); }));
}

}  // namespace spinwind::test
