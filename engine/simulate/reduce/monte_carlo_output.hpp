#pragma once

#include <string>
#include <vector>

#include "engine/simulate/reduce/tables.hpp"

/// The Monte Carlo part of the result files and of the summary.
namespace spinwind {

/// In the order of `Verdict`.
inline constexpr std::array verdict_names{"holds", "fails", "undecided"};

[[nodiscard]] inline std::string sensitivity_group_name(std::size_t group) {
    return std::string(group < input_kinds.size() ? input_kinds[group].name : "operational");
}

void add_monte_carlo_tables(const MonteCarlo& settings, const std::vector<MonteCarloResult>& results,
                            ResultTables& tables);

[[nodiscard]] std::string monte_carlo_text(const MonteCarlo& settings, const Scenario& scenario,
                                           const Results& results);

/// Names the wind speeds at which an adaptive run met its trial limit; empty if there are none.
[[nodiscard]] std::string unconverged_text(const Scenario& scenario, const Results& results);

}  // namespace spinwind
