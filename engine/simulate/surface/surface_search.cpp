#include "engine/simulate/surface/surface_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/simulate/jobs/plan.hpp"
#include "engine/simulate/surface/trial_basis.hpp"

namespace spinwind {
namespace {

// All limits are fractions of u. Together they keep u within 0.3 % of that of whole periods.

/// A residual r leaves the fit to n trials an error of about r/√n, which goes into u.
constexpr double allowed_fit_error = 0.0006;
/// A trial draws its residual without regard to its inputs, which moves the ends of the interval by up to
/// 2·r².
constexpr double allowed_residual = 0.05;
constexpr double allowed_tail_error = 0.001;
/// In m/s. A period in single precision is no more exact.
constexpr double rounding = 1e-6;

struct Trials {
    std::vector<double> points, errors;
};

/// The trials to fit, and those to check the fit.
std::pair<Trials, Trials> split_design(const DesignJobs& design, const SurfaceStage& stage,
                                       const FinishedJobs& jobs, double wind_speed) {
    std::pair<Trials, Trials> parts;
    std::size_t trial = 0;
    for (std::size_t job = 1; job < design.jobs_of(stage); ++job) {
        const auto points = design.points(job, wind_speed);
        auto point = points.begin();
        for (const double error : jobs.at(job)) {
            Trials& part = ++trial % 5 == 0 ? parts.second : parts.first;
            const auto end = point + static_cast<std::ptrdiff_t>(design.dimensions());
            part.points.insert(part.points.end(), std::exchange(point, end), end);
            part.errors.push_back(error);
        }
    }
    return parts;
}

std::vector<double> misses_of(const Surface& surface, const Trials& trials, std::size_t dimensions) {
    std::vector<double> misses = trials.errors;
    for (std::size_t i = 0; i < misses.size(); ++i)
        misses[i] -= surface.polynomial_at(std::span(trials.points).subspan(i * dimensions, dimensions));
    return misses;
}

/// The variance in the far tails that the surface lacks, or has too much.
double missed_tail_variance(const Surface& surface, const DesignJobs& design, const Trials& probes,
                            double mean) {
    const auto misses = misses_of(surface, probes, design.dimensions());
    double variance = 0;
    for (std::size_t i = 0; i < misses.size(); ++i) {
        const double error = probes.errors[i] - mean;
        variance += design.probes()[i].weight * (square(error) - square(error - misses[i]));
    }
    return variance;
}

void try_stage(const Plan& plan, const FinishedJobs& jobs, double wind_speed, SurfaceSearch& search) {
    const Scenario& scenario = plan.scenario();
    const DesignJobs& design = *plan.design();
    const SurfaceStage& stage = design.stages()[search.stage];
    const auto [fitted, checked] = split_design(design, stage, jobs, wind_speed);
    Surface surface{trial_basis(scenario, plan.trials()->settings(), stage.is_rich),
                    {},
                    {},
                    TrialModel::realisation_coordinate};
    surface.coefficients = fit_coefficients(surface.basis, fitted.points, fitted.errors);
    surface.residuals = misses_of(surface, checked, design.dimensions());

    search.is_rich = stage.is_rich;
    Moments residuals;
    for (const double residual : surface.residuals) residuals.add(residual);
    // The fit knows the mean better than these few trials do.
    for (double& residual : surface.residuals) residual -= residuals.mean;
    search.residual = std::sqrt(square(residuals.mean) + residuals.sum_of_squares / residuals.count);

    Moments errors;
    for (const double error : fitted.errors) errors.add(error);
    double variance = square(errors.standard_deviation());
    for (const BudgetInput& input : scenario.budget.inputs)
        variance += input.kind.is_simulated() ? 0 : square(input.added_uncertainty(wind_speed));
    search.u = std::sqrt(variance);

    const double limit = std::min(allowed_fit_error * std::sqrt(errors.count), allowed_residual);
    const bool fits = search.residual <= std::max(limit * search.u, rounding);
    const double missed =
        missed_tail_variance(surface, design, {design.points(0, wind_speed), jobs.at(0)}, errors.mean);
    search.misses_tails = fits && std::abs(missed) > 2 * allowed_tail_error * variance + square(rounding);
    if (fits && !search.misses_tails) search.surface = std::move(surface);
}

}  // namespace

void continue_search(const Plan& plan, const FinishedJobs& design_jobs, double wind_speed,
                     SurfaceSearch& search) {
    const DesignJobs& design = *plan.design();
    while (!search.is_over && design_jobs.has({0, design.jobs_of(design.stages()[search.stage])})) {
        try_stage(plan, design_jobs, wind_speed, search);
        search.is_over = search.surface || search.stage + 1 == design.stages().size();
        if (!search.is_over) ++search.stage;
    }
}

}  // namespace spinwind
