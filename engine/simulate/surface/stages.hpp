#pragma once

#include "engine/simulate/jobs/plan.hpp"

namespace spinwind {

/// Fits a surface at each stage whose jobs are all there, until one is good enough.
void continue_search(const Plan& plan, const FinishedJobs& design_jobs, double wind_speed,
                     SurfaceSearch& search);

}  // namespace spinwind
