#pragma once

#include <string>

#include "engine/simulate/reduce/results.hpp"

namespace spinwind {

/// The classes and the budgets as plain text for a terminal, at most 100 columns wide.
[[nodiscard]] std::string summary_text(const Scenario& scenario, const Results& results);

/// The size of the work, for a run that only checks the scenario.
[[nodiscard]] std::string work_text(const Plan& plan, int threads, double core_seconds);

}  // namespace spinwind
