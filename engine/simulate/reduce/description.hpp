#pragma once

#include "engine/core/dataset.hpp"
#include "engine/simulate/scenario/scenario.hpp"

namespace spinwind {

/// Adds what the numbers mean: the instrument, the conditions, the terms of the budgets and what was assumed.
/// The dataset must hold the classes and the budgets already.
void describe_scenario(const Scenario& scenario, Dataset& dataset);

}  // namespace spinwind
