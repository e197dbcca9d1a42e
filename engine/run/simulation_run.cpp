#include "engine/run/simulation_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/report/terminal/printout.hpp"
#include "engine/run/cluster/leader.hpp"
#include "engine/run/cluster/worker.hpp"
#include "engine/run/folder/output_folder.hpp"
#include "engine/run/jobs/checkpoint.hpp"
#include "engine/run/result_folder.hpp"
#include "engine/run/simulation_writer.hpp"
#include "engine/simulate/jobs/estimate.hpp"
#include "engine/simulate/jobs/thread_executor.hpp"
#include "engine/simulate/reduce/schedule.hpp"
#include "engine/simulate/simulate.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

bool is_finished(const fs::path& shard, const RunSetup& setup) {
    if (!fs::exists(shard)) return false;
    const JobFile file = read_job_file(shard);
    if (!file.header) return false;
    require_same_run(shard, *file.header, setup.header);
    const SweepPlan& plan = setup.plan;
    const auto has_its_jobs = [&](Slice variants) {
        Batch batch(variants);
        file.restore(plan, batch);
        return std::ranges::none_of(missing_jobs(plan, batch),
                                    [&](JobIndex job) { return setup.header.shard.holds(plan, job); });
    };
    return file.is_whole() && file.follows(plan) &&
           std::ranges::all_of(plan.batches(setup.threads.threads), has_its_jobs);
}

/// The checkpoint, and either the results or one shard.
OutputPlan plan_output(const RunOptions& options, const RunSetup& setup, const std::string& name) {
    OutputPlan plan = plan_simulation_results(options.output, setup.sweep, {options.scenario});
    if (options.shard) plan = {plan.folder, name, plan.kind, {name + shard_extension}, plan.inputs};
    plan.names.insert(name + checkpoint_extension);
    plan.is_recognised = [is_result = plan.is_recognised](const fs::path& file) {
        if (file.extension() == checkpoint_extension) return starts_as_job_file(file);
        return file.extension() == shard_extension ? is_whole_job_file(file) : is_result(file);
    };
    return plan;
}

std::string estimate_text(const RunOptions& options, const RunSetup& setup) {
    std::string text = report::printout(estimate_work(setup.plan, setup.target, setup.threads.threads));
    if (!options.shard) return text;
    return text + fmt::format("These figures are for the whole run. Each shard has 1/{} of the work.\n",
                              options.shard->count);
}

/// The run of rank 0, or of a process that is alone.
class Leader {
public:
    Leader(Ranks& ranks, const RunOptions& options, Monitor& monitor)
        : options_(options),
          monitor_(monitor),
          keeper_(monitor),
          has_workers_(ranks.layout().size > 1),
          workers_(std::in_place, ranks),
          setup_(options, ranks.layout(), keeper_) {}

    std::string run() {
        std::string text;
        run_stoppable(monitor_, setup_.threads.threads,
                      [&] { text = options_.dry_run ? estimate_text(options_, setup_) : run_into_folder(); });
        return text;
    }

private:
    std::string run_into_folder() {
        if (options_.output.empty())
            throw InputError("simulate needs a folder for its results. Name one with -o.");
        const std::string name = options_.shard ? options_.shard->file_stem() : "results";
        const OutputFolder folder(plan_output(options_, setup_, name), monitor_);
        const fs::path shard_file = fs::path(options_.output) / (name + shard_extension);
        monitor_.note(fmt::format("{}: {}", has_workers_ ? "Rank 0" : "Running", setup_.description()));
        if (workers_) workers_->await(setup_.header, monitor_);
        std::string text = shard_file.string() + "\n";
        if (options_.shard && options_.resume && is_finished(shard_file, setup_)) return text;

        std::optional<SimulationWriter> writer;
        if (!options_.shard) writer.emplace(setup_.plan, folder, keeper_);
        Checkpoint checkpoint(folder, name + checkpoint_extension, setup_.header);
        if (options_.resume) checkpoint.resume(setup_.plan);
        if (!options_.resume) checkpoint.set_earlier_aside();
        const double started = clock_.seconds();
        try {
            run_batches(checkpoint, writer ? &*writer : nullptr);
            if (writer) text = report::printout(writer->publish());
        } catch (const Stopped&) {
            run_unstoppable([&checkpoint] { checkpoint.save(); });
            throw StoppedEarly(
                fmt::format("Stopped on request, with {} finished jobs saved. Continue with --resume.",
                            checkpoint.jobs()));
        }
        run_unstoppable([&] {
            if (!options_.shard) return checkpoint.remove();
            checkpoint.save();
            checkpoint.rename(shard_file.filename());
        });
        monitor_.note(fmt::format(
            "Done: {:.3f} s to start, {:.3f} s for the jobs, {:.3f} s to combine and write the results.",
            started, job_seconds_, clock_.seconds() - started - job_seconds_));
        return text;
    }

    /// A shard has no `writer`. The jobs of the last batch are saved only if the run does not come to its
    /// end.
    void run_batches(Checkpoint& checkpoint, SimulationWriter* writer) {
        const SweepPlan& plan = setup_.plan;
        ThreadExecutor threads(plan, setup_.target, setup_.threads.threads);
        std::optional<ClusterExecutor> cluster;
        if (has_workers_ && workers_) cluster.emplace(plan, threads, *workers_);
        for (const Slice variants : plan.batches(setup_.threads.threads)) {
            const Stopwatch since_start;
            if (batch_) writer != nullptr ? checkpoint.let_go() : checkpoint.save();
            Batch& batch = batch_.emplace(variants);
            checkpoint.restore(plan, batch);
            run_jobs(plan, cluster ? static_cast<Executor&>(*cluster) : threads, batch, monitor_,
                     hooks_with(checkpoint));
            job_seconds_ += since_start.seconds();
            if (variants.end() == plan.variants()) workers_.reset();
            if (writer == nullptr) continue;
            checkpoint.keep_until_finished();
            writer->add(batch);
        }
    }

    JobHooks hooks_with(Checkpoint& checkpoint) {
        const Shard& shard = setup_.header.shard;
        return {[this, &shard](JobIndex job) { return shard.holds(setup_.plan, job); },
                1 / static_cast<double>(shard.count),
                [&checkpoint](const StoredJob& job) { checkpoint.add(job); },
                [this, &checkpoint] {
                    if (workers_ && workers_->signalled) throw Stopped("Another rank was asked to stop.");
                    checkpoint.save_when_due();
                }};
    }

    Stopwatch clock_;
    const RunOptions& options_;
    Monitor& monitor_;
    WarningKeeper keeper_;  ///< For the warnings that belong into the results, unlike those about the folder.
    bool has_workers_;
    std::optional<Workers> workers_;  ///< Before the setup, so that they are dismissed if that fails.
    RunSetup setup_;
    std::optional<Batch> batch_;  ///< Outlives the checkpoint, which reads from it.
    double job_seconds_ = 0;
};

}  // namespace

std::string run_simulation(const RunOptions& options, Monitor& monitor) {
    const auto ranks =
        options.alone ? std::make_unique<Ranks>() : std::make_unique<Ranks>(options.shard.has_value());
    return run_simulation(*ranks, options, monitor);
}

std::string run_simulation(Ranks& ranks, const RunOptions& options, Monitor& monitor) {
    if (ranks.layout().rank != 0) {
        work_for_leader(ranks, options, monitor);
        return "";
    }
    try {
        return Leader(ranks, options, monitor).run();
    } catch (const StoppedEarly&) {
        throw;
    } catch (const Stopped&) {
        throw StoppedEarly("Stopped on request, before any job was started. Continue with --resume.");
    }
}

}  // namespace spinwind
