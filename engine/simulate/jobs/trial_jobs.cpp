#include "engine/simulate/jobs/trial_jobs.hpp"

#include <algorithm>
#include <cmath>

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
    auto errors = model_.simulated_at_all(coordinates, context, stop);
    for (std::size_t trial = 0; errors && trial < trials.count; ++trial)
        (*errors)[trial] +=
            model_.added(std::span(coordinates).subspan(trial * dimensions), context.wind_speed);
    return errors;
}

/// The sections of an adaptive run end where those of a batch do, as a batch is a whole number of them.
std::vector<std::size_t> TrialJobs::run_lengths(std::size_t job) const {
    const Slice within = batch_.slice(job % batch_.slices());
    std::vector<std::size_t> lengths;
    for (std::size_t first = within.first; first < within.end(); first += lengths.back()) {
        const std::size_t end = section_start(section_of(first, batch_.total) + 1, batch_.total);
        lengths.push_back(std::min(end, within.end()) - first);
    }
    return lengths;
}

bool TrialJobs::fits(std::size_t job, std::size_t count) const {
    return count == values(job) || count == values(job) + 2 * run_lengths(job).size();
}

void TrialJobs::reduce_early(std::size_t job, double wind_speed, const LateTerms& late,
                             JobValues& values) const {
    const Slice trials = trials_of(job);
    const std::size_t dimensions = model_.late_dimensions();
    const auto coordinates = points(wind_speed).take(trials.first, trials.count, dimensions);
    for (std::size_t trial = 0; trial < trials.count; ++trial) {
        const auto point = std::span(coordinates).subspan(trial * dimensions);
        values[trial] += model_.late_error(point, wind_speed, late);
    }
    const auto lengths = run_lengths(job);
    values.reserve(trials.count + 2 * lengths.size());
    std::size_t first = 0;
    for (const std::size_t length : lengths) {
        const Moments moments = sort_run(std::span(values).subspan(first, length)).moments;
        values.insert(values.end(), {moments.mean, moments.sum_of_squares});
        first += length;
    }
}

TrialRuns TrialJobs::errors(const FinishedJobs& jobs, Slice batches, double wind_speed,
                            const LateTerms& late) const {
    const Slice own{batches.first * batch_.slices(), batches.count * batch_.slices()};
    TrialRuns errors{{}, std::vector<JobValues>(own.count)};
    std::vector<std::span<const double>> reduced(own.count);
    mann::parallel_for(own.count, [&](std::size_t i) {
        reduced[i] = jobs.at(own.first + i);
        if (reduced[i].size() > values(own.first + i)) return;
        errors.memory[i].assign(reduced[i].begin(), reduced[i].end());
        reduce_early(own.first + i, wind_speed, late, errors.memory[i]);
        reduced[i] = errors.memory[i];
    });
    for (std::size_t i = 0; i < own.count; ++i) {
        auto rest = reduced[i];
        const double* moments = &rest[values(own.first + i)];
        for (const std::size_t length : run_lengths(own.first + i)) {
            errors.runs.push_back(
                {rest.first(length), {static_cast<double>(length), moments[0], moments[1]}});
            rest = rest.subspan(length);
            moments += 2;
        }
    }
    return errors;
}

TrialJobs::Stop TrialJobs::stop(const FinishedJobs& jobs, double wind_speed, const LateTerms& late) const {
    const auto& settings = *settings_;
    if (!settings.tolerance) return {1, no_value};
    BatchScatter scatter;
    for (std::size_t batch = 0; batch < batches_ && jobs.has({batch * batch_.slices(), batch_.slices()});
         ++batch) {
        scatter.add(trial_statistics(errors(jobs, {batch, 1}, wind_speed, late).runs, settings.coverage));
        if (scatter.spread() <= *settings.tolerance) return {scatter.batches(), scatter.spread()};
    }
    return {std::min(batches_, scatter.next_goal(*settings.tolerance)), scatter.spread()};
}

}  // namespace spinwind
