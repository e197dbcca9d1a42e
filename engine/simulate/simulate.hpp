#pragma once

#include <functional>
#include <string>

#include "engine/simulate/jobs/executor.hpp"
#include "engine/simulate/jobs/sweep_plan.hpp"

namespace spinwind {

struct SimulateOptions {
    std::size_t threads = 0;  ///< 0 for as many as the process may use.
    std::string kernel = "auto";
};

/// Class indices and uncertainty budgets for the keys of docs/scenario.md. The results of a sweep have
/// those of its variants as parts. Throws InputError and Stopped.
[[nodiscard]] Dataset simulate(Settings settings, Monitor& monitor, const SimulateOptions& options = {});

/// What a run with shards, checkpoints or other ranks adds to the running of jobs.
struct JobHooks {
    std::function<bool(JobIndex)> is_own = [](JobIndex /*job*/) { return true; };
    double own_share = 1;  ///< Of all jobs, for the progress.
    /// The values stay where they are for as long as the batch lives.
    std::function<void(const StoredJob&)> on_finished = [](const StoredJob& /*job*/) {};
    std::function<void()> between_jobs = [] {};  ///< Is called at least 20 times a second.
};

/// Runs the jobs that the batch lacks, until it can be reduced. After an exception it holds all that
/// ended.
void run_jobs(const SweepPlan& plan, Executor& executor, Batch& batch, Monitor& monitor,
              const JobHooks& hooks = {});

}  // namespace spinwind
