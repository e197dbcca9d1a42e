#pragma once

#include <spinwind/mann.hpp>

#include "tools/spinwind/command.hpp"

/// What the subcommands of `mann` share.
namespace spinwind {

void add_model_options(Command command, mann::Model& model, const std::string& alpha_epsilon_help);
void add_grid_options(Command command, mann::Grid& grid, bool required);

void add_mann_generate(Command mann);
void add_mann_inspect(Command mann);
void add_mann_fit(Command mann);

}  // namespace spinwind
