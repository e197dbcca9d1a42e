#pragma once

#include <vector>

#include "engine/simulate/reduce/results.hpp"

namespace spinwind {

void add_monte_carlo_tables(const Scenario& scenario, const MonteCarlo& settings,
                            const std::vector<MonteCarloResult>& results, Dataset& dataset);

}  // namespace spinwind
