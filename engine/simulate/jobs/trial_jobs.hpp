#pragma once

#include <vector>

#include "engine/simulate/jobs/trial_model.hpp"
#include "engine/uncertainty/trial_summary.hpp"

namespace spinwind {

/// Sorted runs, and the memory of those that no finished job holds.
struct TrialRuns {
    std::vector<SortedRun> runs;
    std::vector<JobValues> memory;
};

/// The trials at each wind speed, in batches: one for a fixed number, and as many as the limit allows for an
/// adaptive run, which does not run them all. A job holds a slice of a batch, and gives one error a trial,
/// without the late terms. A reduced job has the whole errors, sorted within each section that the job
/// reaches into, and after them the mean and the sum of squares of each of these runs.
class TrialJobs final : public JobKind {
public:
    TrialJobs(const Scenario& scenario, const MonteCarlo& settings);

    [[nodiscard]] std::size_t per_speed() const override { return batches_ * batch_.slices(); }
    [[nodiscard]] std::size_t periods(std::size_t job) const override { return trials_of(job).count; }
    [[nodiscard]] std::size_t values(std::size_t job) const override { return trials_of(job).count; }
    [[nodiscard]] std::optional<JobValues> run(std::size_t job, const SpeedContext& context,
                                               const std::stop_token& stop) const override;
    [[nodiscard]] bool fits(std::size_t job, std::size_t count) const override;
    void reduce_early(std::size_t job, double wind_speed, const LateTerms& late,
                      JobValues& values) const override;

    [[nodiscard]] const MonteCarlo& settings() const { return *settings_; }
    [[nodiscard]] std::size_t jobs_per_batch() const { return batch_.slices(); }
    [[nodiscard]] std::size_t batches() const { return batches_; }
    /// Those that can be run before anything is known.
    [[nodiscard]] std::size_t first_batches() const { return std::min<std::size_t>(batches_, 2); }

    struct Stop {
        std::size_t
            batches;  ///< Those that count, if they are all there; or else those to run before asking again.
        double spread;  ///< NaN for a fixed number of trials.
    };
    /// Applies the adaptive rule to the batches in their order, so later ones that were run do not matter.
    [[nodiscard]] Stop stop(const FinishedJobs& jobs, double wind_speed, const LateTerms& late) const;

    /// The whole errors of the trials in these batches. The store must outlive them.
    [[nodiscard]] TrialRuns errors(const FinishedJobs& jobs, Slice batches, double wind_speed,
                                   const LateTerms& late) const;

    [[nodiscard]] UnitPoints points(double wind_speed) const;

private:
    [[nodiscard]] Slice trials_of(std::size_t job) const;
    [[nodiscard]] std::vector<std::size_t> run_lengths(std::size_t job) const;

    const MonteCarlo* settings_;
    TrialModel model_;
    Slicing batch_;
    std::size_t batches_;
};

}  // namespace spinwind
