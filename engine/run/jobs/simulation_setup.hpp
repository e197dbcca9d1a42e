#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/machine.hpp"
#include "engine/core/work.hpp"
#include "engine/run/jobs/job_file.hpp"

namespace spinwind {

/// The command line of a simulation.
struct RunOptions {
    std::string scenario, output, kernel = "auto";
    std::vector<std::string> overrides;
    std::uint64_t threads = 0;  ///< 0 for as many as the process may use.
    std::optional<Shard> shard;
    bool resume = false, dry_run = false, alone = false;
};

/// Where this process stands among those of a run.
struct RankLayout {
    int rank = 0, size = 1;
    int on_node = 1;       ///< Ranks on this one's node, itself included.
    int sharing_cpus = 1;  ///< Those of them with the same affinity mask.
};

/// What every rank reads and checks before any work. Throws InputError.
struct RunSetup {
    RunSetup(const RunOptions& options, const RankLayout& layout, WarningKeeper& monitor);

    /// The kernel and the threads, for the log.
    [[nodiscard]] std::string description() const;

    KernelTarget target;
    ThreadCount threads;
    Sweep sweep;
    SweepPlan plan;
    JobFileHeader header;
};

}  // namespace spinwind
