#pragma once

#include "engine/simulate/jobs/sweep_plan.hpp"

namespace spinwind {

/// Reduces a variant's finished jobs to all that a simulation gives, in the units of its files.
/// docs/results.md describes it.
[[nodiscard]] Dataset simulation_dataset(const SweepPlan& whole, std::size_t variant, const Work& work,
                                         Monitor& monitor);

}  // namespace spinwind
