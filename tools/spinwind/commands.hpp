#pragma once

#include <CLI/App.hpp>

namespace spinwind {

/// Each adds a subcommand, which runs while the command line is parsed.
void add_simulate(CLI::App& app);

}  // namespace spinwind
