#include "engine/simulate/surface/stages.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/simulate/surface/trial_basis.hpp"
#include "engine/uncertainty/surface/surface_fit.hpp"

namespace spinwind {
namespace {

// All limits are fractions of u. Together they keep u within 0.3 % of that of whole periods.

constexpr double allowed_u_error = 0.0007;  // a standard error
/// A trial draws its residual without regard to its inputs, which moves the ends of the interval by a few
/// times its square.
constexpr double allowed_residual = 0.04;
constexpr double allowed_tail_error = 0.001;
/// In m/s. A period in single precision is no more exact.
constexpr double rounding = 1e-6;

/// The trials to fit, and those to check the fit.
std::pair<KnownTrials, KnownTrials> split_design(const DesignJobs& design, const SurfaceStage& stage,
                                                 const FinishedJobs& jobs, double wind_speed) {
    std::pair<KnownTrials, KnownTrials> parts;
    std::size_t trial = 0;
    for (std::size_t job = 1; job < design.jobs_of(stage); ++job) {
        const auto points = design.points(job, wind_speed);
        auto point = points.begin();
        for (const double error : jobs.at(job)) {
            KnownTrials& part = ++trial % 5 == 0 ? parts.second : parts.first;
            const auto end = point + static_cast<std::ptrdiff_t>(design.dimensions());
            part.points.insert(part.points.end(), std::exchange(point, end), end);
            part.values.push_back(error);
        }
    }
    return parts;
}

/// The variance in the far tails that the surface lacks, or has too much.
double missed_tail_variance(const Surface& surface, const DesignJobs& design, const KnownTrials& probes,
                            double mean) {
    const auto misses = misses_of(surface, probes);
    double variance = 0;
    for (std::size_t i = 0; i < misses.size(); ++i) {
        const double error = probes.values[i] - mean;
        variance += design.probes()[i].weight * (square(error) - square(error - misses[i]));
    }
    return variance;
}

/// The mean square of the misses times the errors' deviations. The fit's error of u² is twice their
/// covariance.
double mean_square_product(const KnownTrials& trials, const std::vector<double>& misses, double mean) {
    Moments squares;
    for (std::size_t i = 0; i < misses.size(); ++i)
        squares.add(square(misses[i] * (trials.values[i] - mean)));
    return squares.mean;
}

void try_stage(const Plan& plan, const FinishedJobs& jobs, double wind_speed, SurfaceSearch& search) {
    const Scenario& scenario = plan.scenario();
    const DesignJobs& design = *plan.design();
    const SurfaceStage& stage = design.stages()[search.stage];
    const auto [fitted, checked] = split_design(design, stage, jobs, wind_speed);
    Surface surface = fit_surface(trial_basis(scenario, plan.trials()->settings(), stage.is_rich), fitted);
    surface.residual_coordinate = TrialModel::realisation_coordinate;
    surface.residuals = misses_of(surface, checked);

    Moments errors;
    for (const double error : fitted.values) errors.add(error);
    double variance = square(errors.standard_deviation());
    for (const BudgetInput& input : scenario.budget.inputs)
        variance += input.kind.is_simulated() ? 0 : square(input.added_uncertainty(wind_speed));
    // The misses are largest in rare trials, which the few that check may lack.
    const double product = std::max(mean_square_product(checked, surface.residuals, errors.mean),
                                    mean_square_product(fitted, misses_of(surface, fitted), errors.mean));

    Moments residuals;
    for (const double residual : surface.residuals) residuals.add(residual);
    for (double& residual : surface.residuals) residual -= residuals.mean;  // the fit knows the mean better
    search.is_rich = stage.is_rich;
    search.residual = std::sqrt(square(residuals.mean) + residuals.sum_of_squares / residuals.count);
    search.u = std::sqrt(variance);
    search.mean_error = search.residual / std::sqrt(errors.count);
    search.u_error = variance > 0 ? std::sqrt(product / errors.count / variance) : 0;

    const bool fits = search.residual <= rounding || (search.residual <= allowed_residual * search.u &&
                                                      search.u_error <= allowed_u_error * search.u);
    const auto probed = jobs.at(0);
    const double missed = missed_tail_variance(
        surface, design, {design.points(0, wind_speed), {probed.begin(), probed.end()}}, errors.mean);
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
