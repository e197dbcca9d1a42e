#pragma once

#include "engine/core/dataset.hpp"

namespace spinwind::validate {

/// Adds attributes that say which computer this is, and what the program was built with. What the system
/// does not tell is "unknown".
void describe_machine(Dataset& record);

}  // namespace spinwind::validate
