#pragma once

#include "engine/simulate/jobs/sweep_plan.hpp"

namespace spinwind {

/// The size of the work, with its time on this machine as a few periods of each sort foretell it.
[[nodiscard]] Dataset estimate_work(const SweepPlan& plan, const KernelTarget& target, int threads);

}  // namespace spinwind
