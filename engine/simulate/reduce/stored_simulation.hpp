#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"

namespace spinwind {

/// Results of the first release do not describe themselves. This adds what they lack, from the scenario that
/// they hold, and leaves newer results as they are. Throws std::out_of_range for results that lack more.
void complete_simulation(Dataset& results);

/// A resolved scenario without the keys that were assumed, so that a run of it marks them again.
[[nodiscard]] std::string stated_scenario(const std::string& resolved,
                                          const std::vector<std::string>& assumed);

}  // namespace spinwind
