#pragma once

#include <string>

#include "engine/measure/budget/budgets.hpp"
#include "engine/measure/checks/analysis.hpp"

namespace spinwind::measure {

/// All that a campaign gives; docs/power-curve.md describes it. The records move into it. Throws InputError.
[[nodiscard]] Dataset campaign_dataset(const Campaign& campaign, const std::string& resolved_yaml,
                                       const Budgets& budgets, Analysis& analysis);

}  // namespace spinwind::measure
