#include "engine/run/setup.hpp"

#include <fmt/format.h>

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

Study load_with(int threads, const RunOptions& options) {
    const ThreadLimit limit(threads);
    return load_study(options.scenario, options.overrides);
}

}  // namespace

RunSetup::RunSetup(const RunOptions& options, const Ranks::Layout& layout)
    : target(find_target(options.kernel)),
      threads(options.threads > 0 ? ThreadCount{static_cast<int>(options.threads), "--threads"}
                                  : usable_threads(layout.sharing_cpus, layout.on_node)),
      study(load_with(threads.threads, options)),
      plan(study.scenario),
      header{study.provenance, study.scenario.assumed, options.shard.value_or(Shard{}),
             study.scenario.warnings} {
    if (const auto& monte_carlo = study.scenario.monte_carlo;
        options.shard && monte_carlo && monte_carlo->tolerance) {
        throw InputError(
            monte_carlo->where,
            "monte_carlo.tolerance_m_s cannot run with --shard, because the rule for stopping needs all "
            "trials so far. Give a number of trials, or run it with MPI.");
    }
    const double results = layout.rank == 0 ? plan.result_bytes(threads.threads) : 0;
    require_memory(plan.worker_bytes(threads.threads) + results / static_cast<double>(header.shard.count),
                   options.scenario + ": the scenario",
                   "Use fewer levels, wind speeds, realisations or trials.");
}

std::string RunSetup::description() const {
    return fmt::format("kernel {} on {}, {}, as set by {}", target.name, cpu_vendor(),
                       counted(threads.threads, "thread"), threads.reason);
}

}  // namespace spinwind
