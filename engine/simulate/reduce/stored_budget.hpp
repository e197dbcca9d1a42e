#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/simulate/scenario/scenario.hpp"

namespace spinwind {

/// One input of a budget, with its three sensors combined.
struct StoredTerm {
    std::string name, description, input, distribution;
    std::vector<double> contributions;  ///< By wind speed. Their squares add up to the combined variance.
};

/// The scenario in a simulation's results. The files that it names are not opened.
[[nodiscard]] Scenario stored_scenario(const Dataset& results);

/// A resolved scenario without the keys in `assumed`, so that a run of it marks them again.
[[nodiscard]] std::string stated_scenario(const std::string& resolved, std::string_view assumed);

/// `budget` is "budget", "budget_yaw" or "budget_inclination".
[[nodiscard]] std::vector<StoredTerm> stored_budget(const Dataset& results, const std::string& budget);

}  // namespace spinwind
