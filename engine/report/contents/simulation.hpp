#pragma once

#include "engine/report/contents/contents.hpp"
#include "engine/simulate/scenario/scenario.hpp"

namespace spinwind::report {

/// The parts of a simulation's report, in their order.
void add_class_indices(const Stored& results, const Scenario& scenario, Document& document);
void add_budgets(const Stored& results, Document& document);
void add_monte_carlo(const Stored& results, const MonteCarlo& settings, Document& document);

}  // namespace spinwind::report
