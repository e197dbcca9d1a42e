#include "engine/simulate/jobs/trial_jobs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/statistics.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

TrialJobs::TrialJobs(const Scenario& scenario, const MonteCarlo& settings)
    : settings_(&settings), model_(scenario, settings) {
    batch_ = {settings.tolerance ? adaptive_batch(settings.coverage) : settings.trials,
              periods_per_trial_job(scenario.sampling)};
    batches_ = settings.trials / batch_.total;
}

Slice TrialJobs::trials_of(std::size_t job) const {
    const Slice within = batch_.slice(job % batch_.slices());
    return {job / batch_.slices() * batch_.total + within.first, within.count};
}

UnitPoints TrialJobs::points(double wind_speed) const {
    return model_.points(Purpose::trials, wind_speed, batch_.total);
}

std::optional<JobValues> TrialJobs::run(std::size_t job, const SpeedContext& context,
                                        const std::stop_token& stop) const {
    const std::size_t dimensions = model_.dimensions();
    const Slice trials = trials_of(job);
    const auto coordinates = points(context.wind_speed).take(trials.first, trials.count, dimensions);
    const auto point = [&](std::size_t trial) {
        return std::span(coordinates).subspan(trial * dimensions, dimensions);
    };
    std::vector<std::size_t> order(trials.count);
    std::iota(order.begin(), order.end(), 0);
    // Trials of one realisation run together, while its wind is in the cache.
    std::ranges::sort(order, {}, [&](std::size_t trial) { return model_.realisation(point(trial)); });
    JobValues errors(trials.count);
    for (const std::size_t trial : order) {
        if (stop.stop_requested()) return std::nullopt;
        errors[trial] =
            model_.simulated(point(trial), context) + model_.added(point(trial), context.wind_speed);
    }
    return errors;
}

std::vector<double> TrialJobs::errors(const FinishedJobs& jobs, Slice batches, double wind_speed,
                                      double class_index) const {
    auto errors = points(wind_speed).take(batches.first * batch_.total, batches.count * batch_.total, 1);
    auto error = errors.begin();
    for (std::size_t job = batches.first * batch_.slices(); job < batches.end() * batch_.slices(); ++job) {
        mann::check_stop();
        for (const double rest : jobs.at(job)) {
            *error = rest + model_.class_term(*error, wind_speed, class_index);
            ++error;
        }
    }
    return errors;
}

TrialJobs::Stop TrialJobs::stop(const FinishedJobs& jobs, double wind_speed, double class_index) const {
    const auto& settings = *settings_;
    if (!settings.tolerance) return {1, no_value};
    std::vector<TrialStatistics> batches;
    double spread = no_value;
    while (batches.size() < batches_ && jobs.has({batches.size() * batch_.slices(), batch_.slices()})) {
        auto values = errors(jobs, {batches.size(), 1}, wind_speed, class_index);
        batches.push_back(trial_statistics(values, settings.coverage));
        if (batches.size() < 2) continue;
        spread = numerical_spread(batches);
        if (spread <= *settings.tolerance) return {batches.size(), spread};
    }
    if (batches.size() < 2) return {first_batches(), spread};
    // Most of what the spread foretells, to keep many cores busy with little waste.
    const auto done = static_cast<double>(batches.size());
    const double next = std::clamp(0.8 * done * square(spread / *settings.tolerance), done + 1, 2 * done);
    return {std::min(batches_, static_cast<std::size_t>(next)), spread};
}

}  // namespace spinwind
