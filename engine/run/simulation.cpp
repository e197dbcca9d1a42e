#include "engine/run/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/stop_signal.hpp"
#include "engine/core/terminal.hpp"
#include "engine/report/terminal/simulation_summary.hpp"
#include "engine/run/checkpoint.hpp"
#include "engine/run/cluster/leader.hpp"
#include "engine/run/cluster/worker.hpp"
#include "engine/run/output_folder.hpp"
#include "engine/run/simulation_files.hpp"
#include "engine/simulate/jobs/estimate.hpp"
#include "engine/simulate/jobs/thread_executor.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

std::vector<JobIndex> own_missing_jobs(const RunSetup& setup, const Work& work) {
    auto jobs = missing_jobs(setup.plan, work.store);
    std::erase_if(jobs, [&setup](JobIndex job) { return !setup.header.shard.holds(job); });
    return jobs;
}

void run_jobs(const RunSetup& setup, Workers& workers, bool has_workers, Checkpoint& checkpoint, Work& work) {
    const Plan& plan = setup.plan;
    ThreadExecutor threads(setup.study, plan, setup.target, setup.threads.threads);
    ClusterExecutor cluster(threads, workers);
    Executor& executor = has_workers ? static_cast<Executor&>(cluster) : threads;
    const auto size_of = [&plan](JobIndex job) { return static_cast<double>(plan.place(job).periods()); };
    double done = 0;
    for (const auto& [job, values] : work.store) done += size_of(job);
    Progress progress(done);
    for (auto jobs = own_missing_jobs(setup, work); !jobs.empty(); jobs = own_missing_jobs(setup, work)) {
        double total = done;
        for (const JobIndex job : jobs) total += size_of(job);
        auto next = jobs.begin();
        for (const std::size_t goal = work.store.size() + jobs.size(); work.store.size() < goal;) {
            if (stop_signalled() || workers.signalled) throw Interrupted();
            while (next != jobs.end() && executor.vacancies() > 0) executor.submit(*next++);
            for (auto& job : executor.collect(std::chrono::milliseconds(50))) {
                done += size_of(job.index);
                checkpoint.add(job);
                ensure(work.add(plan, std::move(job)), "a finished job is one of the plan's");
            }
            checkpoint.save_when_due();
            progress.update(done, total);
        }
    }
}

bool is_finished(const fs::path& shard, const RunSetup& setup) {
    if (!fs::exists(shard)) return false;
    JobFile file = read_job_file(shard);
    if (!file.header) return false;
    require_same_run(shard, *file.header, setup.header);
    if (file.sound_bytes < file.bytes) return false;
    Work work;
    return std::ranges::all_of(file.jobs,
                               [&](FinishedJob& job) { return work.add(setup.plan, std::move(job)); }) &&
           own_missing_jobs(setup, work).empty();
}

/// The checkpoint, and either the results or one shard.
OutputPlan plan_output(const RunOptions& options, const RunSetup& setup, const std::string& name) {
    OutputPlan plan = plan_simulation_results(options.output, setup.study.scenario, setup.header.provenance,
                                              {options.scenario}, options.make_report);
    if (options.shard) plan = {plan.folder, name, plan.kind, {name + shard_extension}, plan.inputs};
    plan.names.insert(name + checkpoint_extension);
    plan.is_recognised = [is_result = plan.is_recognised](const fs::path& file) {
        if (file.extension() == checkpoint_extension) return starts_as_job_file(file);
        return file.extension() == shard_extension ? is_whole_job_file(file) : is_result(file);
    };
    return plan;
}

std::string lead(Ranks& ranks, const RunOptions& options) {
    const Stopwatch clock;
    std::optional<Workers> workers(std::in_place, ranks);
    const RunSetup setup(options, ranks.layout());
    for (const auto& warning : setup.study.scenario.warnings) warn(warning);
    if (options.dry_run)
        return work_text(setup.plan, setup.threads.threads,
                         estimate_core_seconds(setup.study, setup.plan, setup.target)) +
               (options.shard ? fmt::format("That is the whole run. Each shard has 1/{} of the work.\n",
                                            options.shard->count)
                              : "");
    if (options.output.empty())
        throw InputError("simulate needs a folder for its results. Name one with -o.");

    const std::string name = options.shard ? options.shard->file_stem() : "results";
    const OutputFolder folder(plan_output(options, setup, name));
    const fs::path shard_file = fs::path(options.output) / (name + shard_extension);
    const bool has_workers = ranks.layout().size > 1;
    say(fmt::format("{}: {}", has_workers ? "Rank 0" : "Running", setup.description()));
    workers->await(setup.header);
    if (options.shard && options.resume && is_finished(shard_file, setup)) return shard_file.string() + "\n";

    Checkpoint checkpoint(folder, name + checkpoint_extension, setup.header);
    Work work = options.resume ? checkpoint.resume(setup.plan) : Work{};
    if (!options.resume) checkpoint.set_earlier_aside();
    const double started = clock.seconds();
    double finished = 0;
    std::string text = shard_file.string() + "\n";
    try {
        run_jobs(setup, *workers, has_workers, checkpoint, work);
        finished = clock.seconds();
        workers.reset();
        if (options.shard) {
            checkpoint.save();
            checkpoint.rename(shard_file.filename());
        } else {
            checkpoint.keep_until_finished();
            const ThreadLimit limit(setup.threads.threads);
            text = publish_results(setup.plan, setup.header.provenance, work, folder, options.make_report);
            checkpoint.remove();
        }
    } catch (const Interrupted&) {
        checkpoint.save();
        throw StoppedEarly(fmt::format(
            "Stopped by a signal, with {} finished jobs saved. Go on with --resume.", work.store.size()));
    }
    say(fmt::format("Done: {:.3f} s to start, {:.3f} s for the jobs, {:.3f} s to reduce and write.", started,
                    finished - started, clock.seconds() - finished));
    return text;
}

}  // namespace

std::string run_simulation(const RunOptions& options) {
    if (!options.dry_run) catch_stop_signals();
    if (options.alone) return run_simulation_alone(options);
    Ranks ranks(options.shard.has_value());
    if (ranks.layout().rank == 0) return lead(ranks, options);
    work_for_leader(ranks, options);
    return "";
}

std::string run_simulation_alone(const RunOptions& options) {
    Ranks alone;
    return lead(alone, options);
}

}  // namespace spinwind
