#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/simulate/jobs/plan.hpp"
#include "engine/simulate/reduce/budget.hpp"

namespace spinwind {

/// How large some inputs may become while all others stay as they are, if u_Uhor is to meet its target.
struct Tolerance {
    /// In the order of their names in the results.
    enum class Verdict {
        limited,    ///< Any more would miss the target.
        unlimited,  ///< The target holds as far as was tried.
        none,       ///< The other inputs miss the target by themselves.
    };

    Verdict verdict = Verdict::none;
    double largest = no_value;     ///< An uncertainty in SI, or a factor.
    double wind_speed = no_value;  ///< At which u_Uhor comes nearest to the target, or misses it most.
    double least_share = 0;        ///< The largest u_Uhor over the wind speed, with these inputs at 0.
};

struct Tolerances {
    /// For each of the scenario's inputs. One whose size is a result has none.
    std::vector<std::optional<Tolerance>> of_inputs;
    Tolerance of_mounting;  ///< A common factor on the errors of the mounting.
};

/// `budgets` are those of the horizontal wind speed, by wind speed.
[[nodiscard]] Tolerances find_tolerances(const Plan& plan, const UncertaintyTarget& target,
                                         const JobStore& store, std::span<const Budget> budgets);

}  // namespace spinwind
