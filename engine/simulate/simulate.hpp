#pragma once

#include <functional>
#include <string>

#include "engine/simulate/jobs/executor.hpp"
#include "engine/simulate/jobs/plan.hpp"

namespace spinwind {

struct SimulateOptions {
    std::size_t threads = 0;  ///< 0 for as many as the process may use.
    std::string kernel = "auto";
};

/// Class indices and uncertainty budgets for the keys of docs/scenario.md. Throws InputError and Stopped.
[[nodiscard]] Dataset simulate(Settings settings, Monitor& monitor, const SimulateOptions& options = {});

/// What a run with shards, checkpoints or other ranks adds to the running of jobs.
struct JobHooks {
    std::function<bool(JobIndex)> is_own = [](JobIndex /*job*/) { return true; };
    /// The values stay where they are for as long as the work lives.
    std::function<void(const StoredJob&)> on_finished = [](const StoredJob& /*job*/) {};
    std::function<void()> between_jobs = [] {};  ///< Is called at least 20 times a second.
};

/// Runs the jobs that the work lacks, until it can be reduced. After an exception the work holds all that
/// ended.
void run_jobs(const Plan& plan, Executor& executor, Work& work, Monitor& monitor, const JobHooks& hooks = {});

}  // namespace spinwind
