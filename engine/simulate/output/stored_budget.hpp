#pragma once

#include <string>
#include <vector>

#include "engine/io/dataset.hpp"
#include "engine/simulate/scenario/scenario.hpp"

namespace spinwind {

/// One input of a budget, with its three sensors combined.
struct StoredTerm {
    std::string name, description, input, distribution;
    std::vector<double> contributions;  ///< By wind speed. Their squares add up to the combined variance.
};

/// The scenario in a simulation's results. The files that it names are not opened.
[[nodiscard]] Scenario stored_scenario(const Dataset& results);

/// `budget` is "budget", "budget_yaw" or "budget_inclination".
[[nodiscard]] std::vector<StoredTerm> stored_budget(const Dataset& results, const std::string& budget);

}  // namespace spinwind
