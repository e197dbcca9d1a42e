#pragma once

#include <string>

namespace spinwind::measure {

/// Four months of simulated records of five turbines as a CSV table, always the same.
/// scenarios/fleet/fleet.yaml tells what is true of them.
[[nodiscard]] std::string simulated_farm_table();

}  // namespace spinwind::measure
