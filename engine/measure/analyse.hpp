#pragma once

#include "engine/measure/budget/budgets.hpp"
#include "engine/measure/checks/analysis.hpp"

namespace spinwind::measure {

/// Reads the records, and works out all that their signals allow. Throws InputError.
void analyse(const Campaign& campaign, Budgets& budgets, Analysis& analysis);

}  // namespace spinwind::measure
