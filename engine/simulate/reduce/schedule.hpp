#pragma once

#include <vector>

#include "engine/simulate/jobs/plan.hpp"

namespace spinwind {

/// The jobs that the work lacks and that are known to be needed. An adaptive run, and one on a response
/// surface, learn of more once these are done. When there are none, the work can be reduced. This also fits
/// the work's surfaces.
[[nodiscard]] std::vector<JobIndex> missing_jobs(const Plan& plan, Work& work);

}  // namespace spinwind
