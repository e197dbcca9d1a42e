#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engine/simulate/scenario/period.hpp"

namespace spinwind {

namespace kernel {
struct Inputs;
}

/// The vector kernel as compiled for one instruction set, or the scalar model.
struct KernelTarget {
    std::string name;
    /// Gives the mean deviation at each yaw angle. Null for the scalar model.
    void (*function)(const kernel::Inputs&, std::span<Deviation>);
    std::int64_t instruction_set = 0;  ///< As Highway numbers it.
};

/// The vector targets that this CPU can run, the fastest first.
[[nodiscard]] std::vector<KernelTarget> vector_targets();

/// "auto", "scalar" or a target's name, in any letter case. Throws InputError if this CPU has no such target.
[[nodiscard]] KernelTarget find_target(const std::string& name);

}  // namespace spinwind
