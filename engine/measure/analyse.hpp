#pragma once

#include "engine/measure/budget/budgets.hpp"
#include "engine/measure/checks/analysis.hpp"

namespace spinwind::measure {

/// For an analysis that has its records: filters them, and gives the transfer functions and the conditions.
/// Throws InputError.
void analyse_wind(const Campaign& campaign, Budgets& budgets, Analysis& analysis);

/// After that, the power curves and the checks. Throws InputError.
void analyse_power(const Campaign& campaign, const Budgets& budgets, Analysis& analysis);

/// To normalise to: the mean of these conditions to 0.01 kg/m³, or the standard density if they have none.
[[nodiscard]] double site_density(const ConditionBin& conditions);

}  // namespace spinwind::measure
