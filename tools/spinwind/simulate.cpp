#include <fmt/format.h>

#include <memory>

#include "engine/core/machine.hpp"
#include "engine/core/progress.hpp"
#include "engine/core/words.hpp"
#include "engine/io/output_folder.hpp"
#include "engine/simulate/output/files.hpp"
#include "engine/simulate/output/summary.hpp"
#include "engine/simulate/run/thread_executor.hpp"
#include "tools/spinwind/command.hpp"

namespace spinwind {
namespace {

struct Options {
    std::string scenario, output, kernel = "auto";
    std::vector<std::string> overrides;
    std::uint64_t threads = 0;
    bool dry_run = false;
};

JobStore run_all(const Plan& plan, Executor& executor) {
    JobStore store;
    Progress progress(0);
    double done = 0;
    for (JobIndex next = 0; store.size() < plan.job_count();) {
        while (next < plan.job_count() && executor.vacancies() > 0) executor.submit(next++);
        for (auto& job : executor.collect(std::chrono::milliseconds(100))) {
            done += static_cast<double>(plan.periods_of(job.index));
            store.emplace(job.index, std::move(job.values));
        }
        progress.update(done, plan.total_periods());
    }
    return store;
}

void simulate(const Options& options) {
    const KernelTarget target = find_target(options.kernel);
    const auto [threads, reason] =
        options.threads > 0 ? ThreadCount{static_cast<int>(options.threads), "--threads"} : usable_threads();
    Study study = load_study(options.scenario, options.overrides);
    for (const auto& warning : study.scenario.warnings) fmt::print(stderr, "warning: {}\n", warning);
    const Plan plan(study.scenario);
    require_memory(plan.memory_bytes(threads), options.scenario + ": the scenario",
                   "Use fewer levels, wind speeds or realisations.");
    if (options.dry_run) {
        fmt::print("{}", work_text(plan, threads));
        return;
    }
    if (options.output.empty())
        throw InputError("simulate needs a folder for its results. Name one with -o.");
    const OutputClaim claim(options.output, "results");
    check_result_folder(options.output);
    fmt::print(stderr, "Kernel {}, {} thread(s), as set by {}\n", target.name, threads, reason);
    ThreadExecutor executor(study, plan, target, threads);
    const Results results = reduce(plan, run_all(plan, executor));
    study.provenance.kernel_targets = {target.name};
    write_results(tabulate(study.scenario, study.provenance, results), options.output);
    fmt::print("{}", summary_text(study.scenario, results));
}

}  // namespace

void add_simulate(Command program) {
    auto options = std::make_shared<Options>();
    const auto command =
        program.subcommand("simulate", "Class indices and uncertainty budgets from a YAML scenario");
    command.text({"scenario", "FILE", "The scenario", true}, options->scenario);
    command.text({"-o,--output", "DIR", "Folder for results.h5 and the CSV tables"}, options->output);
    command.threads(options->threads);
    command.text({"--kernel", "TARGET", "auto, scalar, or a vector target such as avx2 or avx512"},
                 options->kernel);
    command.texts({"--set", "KEY.PATH=VALUE", "Override a key of the scenario; may be repeated"},
                  options->overrides);
    command.flag("--dry-run", "Check the scenario and print the size of the work", options->dry_run);
    command.example("spinwind simulate scenarios/reference.yaml -o out/reference --set turbine.tilt_deg=6");
    command.action([options] { simulate(*options); });
}

}  // namespace spinwind
