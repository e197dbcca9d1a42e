#pragma once

#include "engine/run/result_tables.hpp"
#include "engine/simulate/reduce/results.hpp"

namespace spinwind {

/// All that a simulation writes, in the units of its files. docs/results.md describes it.
[[nodiscard]] ResultTables tabulate(const Scenario& scenario, const Provenance& provenance,
                                    const Results& results);

}  // namespace spinwind
