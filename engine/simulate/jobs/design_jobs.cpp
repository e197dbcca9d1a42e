#include "engine/simulate/jobs/design_jobs.hpp"

#include <array>
#include <bit>
#include <cmath>

namespace spinwind {
namespace {

/// The random trials reach a probability of about 1e-3. Beyond that each unbounded input gets a probe on each
/// side for each factor of ten, as far as a trial of the run is likely to get.
std::vector<DesignJobs::Probe> probes_of(const Scenario& scenario, const MonteCarlo& settings) {
    const double decade = std::sqrt(10) - std::sqrt(0.1);
    std::vector<DesignJobs::Probe> probes;
    for (const BudgetInput& input : scenario.budget.inputs) {
        const Shape shape = input.distribution.shape;
        if (!input.kind.is_simulated() || input.u == 0 || shape == Shape::rectangular ||
            shape == Shape::triangular)
            continue;
        const std::size_t members = input.drawn_group().size;
        for (std::size_t rarity = 10'000; rarity <= 10 * settings.trials; rarity *= 10) {
            const double tail = 1 / static_cast<double>(rarity);
            for (const double value : {tail, 1 - tail}) {
                probes.push_back({input.kind.stream + probes.size() % members, value,
                                  decade * tail * static_cast<double>(members)});
            }
        }
    }
    return probes;
}

}  // namespace

DesignJobs::DesignJobs(const Scenario& scenario, const MonteCarlo& settings)
    : model_(scenario, settings), seed_(scenario.seed), probes_(probes_of(scenario, settings)) {
    // The first stage suits the reference condition, and the second the standard classes.
    constexpr std::array all{SurfaceStage{1000, false}, SurfaceStage{2250, false}, SurfaceStage{5000, false},
                             SurfaceStage{12'500, true}};
    for (const SurfaceStage& stage : std::span(all).subspan(settings.across_class ? 1 : 0)) {
        if (stages_.empty() || 2 * stage.trials <= settings.trials)
            stages_.push_back(stage);  // or it saves too little
    }
    trials_ = {stages_.back().trials, 250};
    while (trials_.size > periods_per_trial_job(scenario.sampling) && trials_.size % 5 == 0)
        trials_.size /= 5;
}

std::size_t DesignJobs::periods(std::size_t job) const {
    return job == 0 ? probes_.size() : trials_.size;
}

std::vector<double> DesignJobs::points(std::size_t job, double wind_speed) const {
    const UnitPoints all{
        {seed_, Purpose::design, std::bit_cast<std::uint64_t>(wind_speed)}, PointKind::random, 0};
    if (job > 0) return all.take(trials_.slice(job - 1).first, trials_.size, dimensions());
    constexpr std::size_t beyond_all_trials = std::size_t{1} << 32;
    auto points = all.take(beyond_all_trials, probes_.size(), dimensions());
    for (std::size_t probe = 0; probe < probes_.size(); ++probe)
        points[probe * dimensions() + probes_[probe].coordinate] = probes_[probe].value;
    return points;
}

std::optional<JobValues> DesignJobs::run(std::size_t job, const SpeedContext& context,
                                         const std::stop_token& stop) const {
    return model_.simulated_at_all(points(job, context.wind_speed), context, stop);
}

}  // namespace spinwind
