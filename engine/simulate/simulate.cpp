#include "engine/simulate/simulate.hpp"

#include "engine/core/machine.hpp"
#include "engine/core/work.hpp"
#include "engine/simulate/jobs/thread_executor.hpp"
#include "engine/simulate/reduce/results.hpp"
#include "engine/simulate/reduce/schedule.hpp"
#include "engine/simulate/reduce/sweep_reduction.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

/// Whether a run on a surface has to simulate whole trials. Its start did not allow for their time and
/// memory.
bool check_fallback(const SweepPlan& plan, const std::vector<JobIndex>& jobs, Monitor& monitor) {
    const auto is_fallback = [&plan](JobIndex job) {
        const SweepPlan::Place place = plan.place_of(job);
        return place.plan.design() != nullptr && &place.position().kind == place.plan.trials();
    };
    if (std::ranges::none_of(jobs, is_fallback)) return false;
    double values = 0;
    for (const JobIndex job : jobs) {
        const auto position = plan.place_of(job).position();
        values += static_cast<double>(position.kind.values(position.job));
    }
    require_memory(sizeof(double) * values,
                   "No response surface fits at some wind speeds. The run of whole periods there",
                   "Use fewer trials.");
    monitor.note(
        "No response surface fits well enough at some wind speeds. Each trial there simulates a whole "
        "period, which takes longer.");
    return true;
}

/// Counts a batch's finished jobs, and tells the executor of a variant's late terms once they are known.
class JobCount {
public:
    JobCount(const SweepPlan& plan, const Batch& batch, Executor& executor)
        : batch_(&batch), executor_(&executor), of_late_terms_(batch.variants.count) {
        for (std::size_t variant = batch.variants.first; variant < batch.variants.end(); ++variant) {
            for (const auto& [job, values] : batch.of(variant).store.jobs())
                add({variant, plan.of(variant), job});
        }
    }

    void add(const SweepPlan::Place& place) {
        ++jobs;
        periods += static_cast<double>(place.position().periods());
        const std::size_t needed = place.plan.jobs_of_late_terms();
        if (place.job < needed && ++of_late_terms_[place.variant - batch_->variants.first] == needed &&
            place.plan.trials() != nullptr)
            executor_->share_late_terms(place.variant,
                                        late_terms(place.plan, batch_->of(place.variant).store));
    }

    std::size_t jobs = 0;
    double periods = 0;

private:
    const Batch* batch_;
    Executor* executor_;
    std::vector<std::size_t> of_late_terms_;
};

}  // namespace

Dataset simulate(Settings settings, Monitor& monitor, const SimulateOptions& options) {
    return compute(monitor, options.threads, [&](Monitor& keeper) {
        const KernelTarget target = find_target(options.kernel);
        const std::string source = settings.tree.where.source;
        const Sweep sweep = load_sweep(std::move(settings), keeper);
        const SweepPlan plan(sweep);
        const int threads = mann::threads_in_use();
        plan.check_memory(threads, 1, source);
        std::vector<Dataset> parts(sweep.is_plain() ? 0 : plan.variants());
        SweepReduction reduction(plan, keeper, [&parts](std::size_t variant, Dataset results) {
            parts[variant] = std::move(results);
        });
        ThreadExecutor executor(plan, target, threads);
        for (const Slice variants : plan.batches(threads)) {
            Batch batch(variants);
            run_jobs(plan, executor, batch, keeper);
            reduction.add(batch);
        }
        Dataset results = reduction.finish();
        for (std::size_t variant = 0; variant < parts.size(); ++variant)
            results.parts.emplace_back(variant_folder(variant), std::move(parts[variant]));
        return results;
    });
}

void run_jobs(const SweepPlan& plan, Executor& executor, Batch& batch, Monitor& monitor,
              const JobHooks& hooks) {
    const auto periods_of = [&](Slice variants) {
        return hooks.own_share * plan.expected_size(variants).periods;
    };
    const double earlier = periods_of({0, batch.variants.first});
    const double later = periods_of({batch.variants.end(), plan.variants() - batch.variants.end()});
    JobCount done(plan, batch, executor);
    const Executor::Keeper keep = [&](const FinishedJob& job) {
        ensure(plan.has(job.index, job.values.size()), "a finished job is one of the plan's");
        const SweepPlan::Place place = plan.place_of(job.index);
        Work& work = batch.of(place.variant);
        work.note_machine(job);
        work.store.copy(place.job, job.values);
        hooks.on_finished({job.index, job.kernel_target, work.store.at(place.job), job.cpu_vendor});
        done.add(place);
    };
    for (bool has_fallen_back = false;;) {
        auto jobs = missing_jobs(plan, batch);
        std::erase_if(jobs, std::not_fn(hooks.is_own));
        if (jobs.empty()) return;
        if (!has_fallen_back) has_fallen_back = check_fallback(plan, jobs, monitor);
        double total = done.periods;
        for (const JobIndex job : jobs) total += static_cast<double>(plan.place_of(job).position().periods());
        const auto show_progress = [&] { monitor.progress(earlier + done.periods, earlier + total + later); };
        show_progress();

        std::span<const JobIndex> waiting = jobs;
        for (const std::size_t goal = done.jobs + jobs.size(); done.jobs < goal; show_progress()) {
            mann::check_stop();
            waiting = waiting.subspan(executor.take(waiting));
            executor.collect(std::chrono::milliseconds(50), keep);
            hooks.between_jobs();
        }
    }
}

}  // namespace spinwind
