#include "engine/simulate/simulate.hpp"

#include "engine/core/machine.hpp"
#include "engine/core/work.hpp"
#include "engine/simulate/jobs/thread_executor.hpp"
#include "engine/simulate/reduce/results.hpp"
#include "engine/simulate/reduce/schedule.hpp"
#include "engine/simulate/reduce/tables.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

/// Whether a run on a surface has to simulate whole trials. Its start did not allow for their time and
/// memory.
bool check_fallback(const Plan& plan, const std::vector<JobIndex>& jobs, Monitor& monitor) {
    if (plan.design() == nullptr || jobs.back() < plan.first_job(*plan.trials(), 0)) return false;
    double values = 0;
    for (const JobIndex job : jobs) {
        const auto position = plan.position_of(job);
        values += static_cast<double>(position.kind.values(position.job));
    }
    require_memory(sizeof(double) * values,
                   "No response surface fits at some wind speeds. The run of whole periods there",
                   "Use fewer trials.");
    monitor.note(
        "No response surface fits well enough at some wind speeds. Each trial there is a whole period, which "
        "takes longer.");
    return true;
}

}  // namespace

Dataset simulate(Settings settings, Monitor& monitor, const SimulateOptions& options) {
    return compute(monitor, options.threads, [&](Monitor& keeper) {
        const KernelTarget target = find_target(options.kernel);
        const std::string source = settings.tree.where.source;
        const Study study = load_study(std::move(settings), keeper);
        const Plan plan(study.scenario);
        plan.check_memory(mann::threads_in_use(), 1, source);
        ThreadExecutor executor(study, plan, target, mann::threads_in_use());
        Work work;
        run_jobs(plan, executor, work, keeper);
        return simulation_dataset(plan, study.provenance, work, keeper);
    });
}

void run_jobs(const Plan& plan, Executor& executor, Work& work, Monitor& monitor, const JobHooks& hooks) {
    const auto size_of = [&plan](JobIndex job) {
        return static_cast<double>(plan.position_of(job).periods());
    };
    double done = 0;
    std::size_t to_class_index = plan.first_job(plan.spectra(), 0);  // the period jobs come first
    const auto count = [&, period_jobs = to_class_index](JobIndex job) {
        done += size_of(job);
        if (job < period_jobs && --to_class_index == 0 && plan.trials() != nullptr)
            executor.share_class_index(budget_class_index(plan, work.store));
    };
    for (const auto& [job, values] : work.store.jobs()) count(job);
    const Executor::Keeper keep = [&](const FinishedJob& job) {
        ensure(plan.has(job), "a finished job is one of the plan's");
        work.note_machine(job);
        work.store.copy(job.index, job.values);
        hooks.on_finished({job.index, job.kernel_target, work.store.at(job.index), job.cpu_vendor});
        count(job.index);
    };
    for (bool has_fallen_back = false;;) {
        auto jobs = missing_jobs(plan, work);
        std::erase_if(jobs, std::not_fn(hooks.is_own));
        if (jobs.empty()) return;
        if (!has_fallen_back) has_fallen_back = check_fallback(plan, jobs, monitor);
        double total = done;
        for (const JobIndex job : jobs) total += size_of(job);
        monitor.progress(done, total);

        std::span<const JobIndex> waiting = jobs;
        const std::size_t goal = work.store.size() + jobs.size();
        while (work.store.size() < goal) {
            mann::check_stop();
            waiting = waiting.subspan(executor.take(waiting));
            executor.collect(std::chrono::milliseconds(50), keep);
            hooks.between_jobs();
            monitor.progress(done, total);
        }
    }
}

}  // namespace spinwind
