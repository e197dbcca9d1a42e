#pragma once

#include <array>
#include <vector>

#include "engine/simulate/budget.hpp"
#include "engine/simulate/classification.hpp"
#include "engine/simulate/plan.hpp"

namespace spinwind {

struct Results {
    std::vector<ClassResult> classes;            ///< In the scenario's order.
    std::array<std::vector<Budget>, 3> budgets;  ///< By quantity and wind speed.
};

/// Combines the jobs in the order of their indices, so the bits do not depend on who ran them.
[[nodiscard]] Results reduce(const Plan& plan, const JobStore& store);

}  // namespace spinwind
