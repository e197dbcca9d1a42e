#pragma once

#include <cstddef>

#include "engine/core/error.hpp"

namespace spinwind {

/// Cases of one kind, which share one warning.
struct Tally {
    std::size_t count = 0;
    Location first;

    void add(const Location& where, std::size_t cases = 1) {
        if (count == 0) first = where;
        count += cases;
    }
    void add(const Tally& later) { add(later.first, later.count); }
};

}  // namespace spinwind
