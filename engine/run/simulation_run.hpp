#pragma once

#include <string>

#include "engine/run/jobs/simulation_setup.hpp"

namespace spinwind {

/// Runs this process's part of a simulation into a folder, alone or as one of a launcher's ranks. Returns the
/// text for standard output. Throws InputError, or StoppedEarly after a request to stop.
[[nodiscard]] std::string run_simulation(const RunOptions& options, Monitor& monitor);

class Ranks;

/// The same, on ranks that are already joined.
[[nodiscard]] std::string run_simulation(Ranks& ranks, const RunOptions& options, Monitor& monitor);

}  // namespace spinwind
