#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/simulate/reduce/classification.hpp"

namespace spinwind {

/// In the order of `DeviationMoments`.
enum class Quantity { speed, yaw, inclination };

struct BudgetTerm {
    std::string name, variable_ending, description;
    double value;  ///< With its sign; in m/s or radians.
};

/// The one-at-a-time budget of one quantity at one wind speed.
struct Budget {
    std::vector<BudgetTerm> terms;
    double combined;
    std::vector<double> variances;  ///< What each of the scenario's inputs adds to the square of that.
};

/// What an input adds to the combined variance, from its lines in the budget. One line stands for all
/// sensors.
[[nodiscard]] double input_variance(const BudgetInput& input, std::vector<double> lines);

/// Pedersen and Gómez Arranz (2018, Eq. 54), with the scenario's correlations between the sensors.
[[nodiscard]] Budget make_budget(const Scenario& scenario, Quantity quantity, std::size_t speed,
                                 std::span<const DeviationMoments> cases, const ClassResult& budget_class,
                                 const LateTerms& late);

}  // namespace spinwind
