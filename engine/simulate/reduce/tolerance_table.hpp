#pragma once

#include "engine/core/dataset.hpp"
#include "engine/simulate/reduce/tolerances.hpp"

namespace spinwind {

/// Adds tolerances.csv, in the units of the scenario's keys, and the target.
void add_tolerance_table(const Scenario& scenario, const UncertaintyTarget& target,
                         const Tolerances& tolerances, Dataset& dataset);

}  // namespace spinwind
