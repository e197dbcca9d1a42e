#pragma once

#include <vector>

#include "engine/simulate/jobs/sweep_plan.hpp"

namespace spinwind {

/// The jobs that the batch lacks and that are known to be needed. An adaptive run, and one on a response
/// surface, learn of more once these are done. When there are none, it can be reduced. This also fits
/// its surfaces.
[[nodiscard]] std::vector<JobIndex> missing_jobs(const SweepPlan& plan, Batch& batch);

}  // namespace spinwind
