#pragma once

#include <cstddef>
#include <vector>

#include "engine/core/random.hpp"

namespace spinwind {

/// Trials are cut into this many independent sections, whose scatter gives the numerical errors.
inline constexpr std::size_t section_count = 16;

[[nodiscard]] constexpr std::size_t section_start(std::size_t section, std::size_t trials) {
    return section * trials / section_count;
}

[[nodiscard]] constexpr std::size_t section_of(std::size_t trial, std::size_t trials) {
    return (section_count * (trial + 1) - 1) / trials;
}

enum class PointKind { random, sobol };

/// An endless sequence of points in the unit cube. Any part of it can be had without those before, and its
/// first coordinates do not depend on how many follow.
struct UnitPoints {
    RandomStream stream;
    PointKind kind;
    /// Sobol points start anew, with a random digital shift, in each section of a batch of this many.
    std::size_t batch;

    /// `count` points from the `first`, one after another.
    [[nodiscard]] std::vector<double> take(std::size_t first, std::size_t count,
                                           std::size_t dimensions) const;
};

}  // namespace spinwind
