#pragma once

#include "engine/simulate/scenario/scenario.hpp"
#include "engine/uncertainty/surface/surface.hpp"

namespace spinwind {

/// The terms of a surface for the simulated part of a trial's error. Its inputs are all that a trial draws.
[[nodiscard]] Basis trial_basis(const Scenario& scenario, const MonteCarlo& settings, bool is_rich);

/// Makes a surface on that basis give the whole error, with the additive terms and the late ones.
void add_exact_terms(const Scenario& scenario, const MonteCarlo& settings, double wind_speed,
                     const LateTerms& late, Surface& surface);

}  // namespace spinwind
