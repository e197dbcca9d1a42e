#pragma once

#include "engine/run/cluster/ranks.hpp"
#include "engine/run/jobs/simulation_setup.hpp"

namespace spinwind {

/// A worker's first message.
void report_ready(Ranks& ranks, const RunSetup& setup);

/// The whole run of a rank other than 0. Whatever goes wrong is for rank 0 to report, and so are the
/// warnings.
void work_for_leader(Ranks& ranks, const RunOptions& options, const Monitor& monitor);

}  // namespace spinwind
