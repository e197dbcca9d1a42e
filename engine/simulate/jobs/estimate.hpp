#pragma once

#include "engine/simulate/jobs/plan.hpp"

namespace spinwind {

/// The processor time of the whole plan on this machine, from a few periods of each sort.
[[nodiscard]] double estimate_core_seconds(const Study& study, const Plan& plan, const KernelTarget& target);

}  // namespace spinwind
