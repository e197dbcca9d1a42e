#pragma once

#include <array>
#include <vector>

#include "engine/simulate/jobs/plan.hpp"
#include "engine/simulate/reduce/budget.hpp"
#include "engine/spinner/analytic_budget.hpp"

namespace spinwind {

struct MonteCarloResult {
    TrialSummary summary;
    Validation validation;  ///< Of the one-at-a-time budget.
    double spread;          ///< What an adaptive run reached; NaN for a fixed number of trials.
    std::vector<SobolIndices> sensitivity;
    const SurfaceSearch* search = nullptr;  ///< The work's, if a surface was asked for.
    std::size_t periods = 0;                ///< That were simulated for the trials and for the surface.
};

struct Results {
    std::vector<ClassResult> classes;            ///< In the scenario's order.
    std::array<std::vector<Budget>, 3> budgets;  ///< By quantity and wind speed.
    double inflow_angle;                         ///< Of the reference condition, for the analytic budgets.
    std::vector<AnalyticBudget> analytic;
    std::vector<WindSpectra> spectra;
    std::vector<MonteCarloResult> monte_carlo;  ///< By wind speed, or empty.
};

/// By wind speed. Needs the plan's `jobs_of_late_terms`.
[[nodiscard]] std::vector<LateTerms> late_terms(const Plan& plan, const JobStore& store);

/// Combines the jobs in the order of their indices, so the bits do not depend on who ran them. No job may be
/// missing.
[[nodiscard]] Results reduce(const Plan& plan, const Work& work, const ModelSpectra& model);

}  // namespace spinwind
