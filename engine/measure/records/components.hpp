#pragma once

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "engine/core/statistics.hpp"

namespace spinwind::measure {

/// Independent standard uncertainties, by the names of their terms.
using Components = std::vector<std::pair<std::string, double>>;

[[nodiscard]] inline double combined(const Components& components) {
    double variance = 0;
    for (const auto& [name, value] : components) variance += square(value);
    return std::sqrt(variance);
}

}  // namespace spinwind::measure
