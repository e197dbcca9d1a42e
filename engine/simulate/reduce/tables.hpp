#pragma once

#include "engine/simulate/jobs/job.hpp"
#include "engine/simulate/jobs/plan.hpp"

namespace spinwind {

/// Reduces the finished jobs to all that a simulation gives, in the units of its files. docs/results.md
/// describes it.
[[nodiscard]] Dataset simulation_dataset(const Plan& plan, const Provenance& provenance, const Work& work,
                                         Monitor& monitor);

}  // namespace spinwind
