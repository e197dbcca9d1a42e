#pragma once

#include <string>

#include "engine/run/setup.hpp"

namespace spinwind {

/// Runs this process's part of a simulation, alone or as one of a launcher's ranks, and returns the text for
/// standard output. Throws InputError, or StoppedEarly after a signal.
[[nodiscard]] std::string run_simulation(const RunOptions& options);

/// The same for a program that links the library: it neither catches signals nor starts MPI.
[[nodiscard]] std::string run_simulation_alone(const RunOptions& options);

}  // namespace spinwind
