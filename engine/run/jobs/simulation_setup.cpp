#include "engine/run/jobs/simulation_setup.hpp"

#include <fmt/format.h>

#include "engine/core/words.hpp"
#include "engine/io/yaml/yaml_tree.hpp"

namespace spinwind {
namespace {

Study load_with(int threads, const RunOptions& options, Monitor& monitor) {
    Study study;
    run_stoppable(monitor, threads,
                  [&] { study = load_study(read_settings(options.scenario, options.overrides), monitor); });
    return study;
}

}  // namespace

RunSetup::RunSetup(const RunOptions& options, const RankLayout& layout, WarningKeeper& monitor)
    : target(find_target(options.kernel)),
      threads(options.threads > 0 ? ThreadCount{static_cast<int>(options.threads), "--threads"}
                                  : usable_threads(layout.sharing_cpus, layout.on_node)),
      study(load_with(threads.threads, options, monitor)),
      plan(study.scenario),
      header{study.provenance, study.scenario.assumed, options.shard.value_or(Shard{}), monitor.warnings()} {
    if (const auto& monte_carlo = study.scenario.monte_carlo;
        options.shard && monte_carlo && monte_carlo->tolerance) {
        throw InputError(
            monte_carlo->where,
            "monte_carlo.tolerance_m_s cannot run with --shard, because the rule for stopping needs all "
            "trials so far. Give a number of trials, or run it with MPI.");
    }
    plan.check_memory(threads.threads, layout.rank == 0 ? 1 / static_cast<double>(header.shard.count) : 0,
                      options.scenario);
}

std::string RunSetup::description() const {
    return fmt::format("kernel {} on {}, {}, as set by {}", target.name, cpu_vendor(),
                       counted(threads.threads, "thread"), threads.reason);
}

}  // namespace spinwind
