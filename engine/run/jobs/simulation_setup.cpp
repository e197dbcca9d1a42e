#include "engine/run/jobs/simulation_setup.hpp"

#include <fmt/format.h>

#include "engine/core/words.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/run/jobs/packed_sweep.hpp"

namespace spinwind {
namespace {

Sweep load_with(int threads, const RunOptions& options, Monitor& monitor) {
    Sweep sweep;
    run_stoppable(monitor, threads,
                  [&] { sweep = load_sweep(read_settings(options.scenario, options.overrides), monitor); });
    return sweep;
}

void check_shardable(const Sweep& sweep) {
    for (std::size_t variant = 0; variant < sweep.variants.size(); ++variant) {
        const auto& monte_carlo = sweep.variants[variant].study.scenario.monte_carlo;
        if (!monte_carlo || !monte_carlo->tolerance) continue;
        throw InputError(monte_carlo->where,
                         "monte_carlo.tolerance_m_s cannot be used with --shard, because the stopping rule "
                         "needs all earlier trials. Give a fixed number of trials, or run with MPI." +
                             sweep.mention(variant));
    }
}

}  // namespace

RunSetup::RunSetup(const RunOptions& options, const RankLayout& layout, WarningKeeper& monitor)
    : target(find_target(options.kernel)),
      threads(options.threads > 0 ? ThreadCount{static_cast<int>(options.threads), "--threads"}
                                  : usable_threads(layout.sharing_cpus, layout.on_node)),
      sweep(load_with(threads.threads, options, monitor)),
      plan(sweep),
      header{sweep.provenance, sweep.assumed(), options.shard.value_or(Shard{}), monitor.warnings()} {
    if (options.shard) check_shardable(sweep);
    header.provenance.scenario += sweep.report.yaml;  // for merge; it is no part of the fingerprint
    if (!sweep.is_plain()) header.sweep = packed_sweep(sweep);
    plan.check_memory(threads.threads, layout.rank == 0 ? 1 / static_cast<double>(header.shard.count) : 0,
                      options.scenario);
}

std::string RunSetup::description() const {
    return fmt::format("kernel {} on {}, {}, as set by {}", target.name, cpu_vendor(),
                       counted(threads.threads, "thread"), threads.reason);
}

}  // namespace spinwind
