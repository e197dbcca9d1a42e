#include "engine/run/simulation_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/report/terminal/printout.hpp"
#include "engine/run/cluster/leader.hpp"
#include "engine/run/cluster/worker.hpp"
#include "engine/run/folder/output_folder.hpp"
#include "engine/run/jobs/checkpoint.hpp"
#include "engine/run/result_folder.hpp"
#include "engine/simulate/jobs/estimate.hpp"
#include "engine/simulate/jobs/thread_executor.hpp"
#include "engine/simulate/reduce/schedule.hpp"
#include "engine/simulate/reduce/tables.hpp"
#include "engine/simulate/simulate.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

void run_own_jobs(const RunSetup& setup, Workers* workers, Checkpoint& checkpoint, Work& work,
                  Monitor& monitor) {
    ThreadExecutor threads(setup.study, setup.plan, setup.target, setup.threads.threads);
    std::optional<ClusterExecutor> cluster;
    if (workers != nullptr) cluster.emplace(setup.plan, threads, *workers);
    const JobHooks hooks{[&setup](JobIndex job) { return setup.header.shard.holds(setup.plan, job); },
                         [&checkpoint](const StoredJob& job) { checkpoint.add(job); },
                         [&checkpoint, workers] {
                             if (workers != nullptr && workers->signalled)
                                 throw Stopped("Another rank was asked to stop.");
                             checkpoint.save_when_due();
                         }};
    run_jobs(setup.plan, cluster ? static_cast<Executor&>(*cluster) : threads, work, monitor, hooks);
}

bool is_finished(const fs::path& shard, const RunSetup& setup) {
    if (!fs::exists(shard)) return false;
    JobFile file = read_job_file(shard);
    if (!file.header) return false;
    require_same_run(shard, *file.header, setup.header);
    if (file.sound_bytes < file.bytes) return false;
    Work work;
    return std::ranges::all_of(
               file.jobs, [&](FinishedJob& job) { return setup.plan.add_finished(std::move(job), work); }) &&
           std::ranges::none_of(missing_jobs(setup.plan, work),
                                [&](JobIndex job) { return setup.header.shard.holds(setup.plan, job); });
}

/// The checkpoint, and either the results or one shard.
OutputPlan plan_output(const RunOptions& options, const RunSetup& setup, const std::string& name) {
    OutputPlan plan = plan_simulation_results(options.output, setup.study.scenario, setup.header.provenance,
                                              {options.scenario});
    if (options.shard) plan = {plan.folder, name, plan.kind, {name + shard_extension}, plan.inputs};
    plan.names.insert(name + checkpoint_extension);
    plan.is_recognised = [is_result = plan.is_recognised](const fs::path& file) {
        if (file.extension() == checkpoint_extension) return starts_as_job_file(file);
        return file.extension() == shard_extension ? is_whole_job_file(file) : is_result(file);
    };
    return plan;
}

std::string estimate_text(const RunOptions& options, const RunSetup& setup) {
    std::string text =
        report::printout(estimate_work(setup.study, setup.plan, setup.target, setup.threads.threads));
    if (!options.shard) return text;
    return text +
           fmt::format("That is the whole run. Each shard has 1/{} of the work.\n", options.shard->count);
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

        Work work;  // outlives the checkpoint, which reads from it
        Checkpoint checkpoint(folder, name + checkpoint_extension, setup_.header);
        if (options_.resume) work = checkpoint.resume(setup_.plan);
        if (!options_.resume) checkpoint.set_earlier_aside();
        const double started = clock_.seconds();
        double finished = 0;
        try {
            run_own_jobs(setup_, has_workers_ && workers_ ? &*workers_ : nullptr, checkpoint, work, monitor_);
            finished = clock_.seconds();
            workers_.reset();
            if (!options_.shard) text = publish(work, checkpoint, folder);
        } catch (const Stopped&) {
            run_unstoppable([&checkpoint] { checkpoint.save(); });
            throw StoppedEarly(fmt::format(
                "Stopped on request, with {} finished jobs saved. Go on with --resume.", work.store.size()));
        }
        run_unstoppable([&] {
            if (!options_.shard) return checkpoint.remove();
            checkpoint.save();
            checkpoint.rename(shard_file.filename());
        });
        monitor_.note(
            fmt::format("Done: {:.3f} s to start, {:.3f} s for the jobs, {:.3f} s to reduce and write.",
                        started, finished - started, clock_.seconds() - finished));
        return text;
    }

    std::string publish(const Work& work, Checkpoint& checkpoint, const OutputFolder& folder) {
        checkpoint.keep_until_finished();
        Dataset results = simulation_dataset(setup_.plan, setup_.header.provenance, work, keeper_);
        keeper_.add_to(results);
        write_results(results, folder);
        return report::printout(results);
    }

    Stopwatch clock_;
    const RunOptions& options_;
    Monitor& monitor_;
    WarningKeeper keeper_;  ///< For the warnings that belong into the results, unlike those about the folder.
    bool has_workers_;
    std::optional<Workers> workers_;  ///< Before the setup, so that they are dismissed if that fails.
    RunSetup setup_;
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
        throw StoppedEarly("Stopped on request, before any job was started. Go on with --resume.");
    }
}

}  // namespace spinwind
