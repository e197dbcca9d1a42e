#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "engine/core/statistics.hpp"

namespace spinwind {

/// The variance of a sum whose parts have these signed standard uncertainties, and the same correlation
/// between every two of them (JCGM 100, Eq. 16).
[[nodiscard]] inline double correlated_variance(std::span<const double> contributions, double correlation) {
    const double sum = std::accumulate(contributions.begin(), contributions.end(), 0.0);
    const double squares =
        std::inner_product(contributions.begin(), contributions.end(), contributions.begin(), 0.0);
    return std::max(0.0, correlation * square(sum) + (1 - correlation) * squares);
}

}  // namespace spinwind
