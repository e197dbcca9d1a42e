#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/machine.hpp"
#include "engine/run/cluster/ranks.hpp"
#include "engine/run/job_file.hpp"
#include "engine/run/result_tables.hpp"

namespace spinwind {

/// The command line of a simulation.
struct RunOptions {
    std::string scenario, output, kernel = "auto";
    std::vector<std::string> overrides;
    std::uint64_t threads = 0;  ///< 0 for as many as the process may use.
    std::optional<Shard> shard;
    bool resume = false, dry_run = false, alone = false;
    ReportMaker make_report = nullptr;
};

/// What every rank reads and checks before any work. Throws InputError.
struct RunSetup {
    RunSetup(const RunOptions& options, const Ranks::Layout& layout);

    /// The kernel and the threads, for the log.
    [[nodiscard]] std::string description() const;

    KernelTarget target;
    ThreadCount threads;
    Study study;
    Plan plan;
    JobFileHeader header;
};

}  // namespace spinwind
