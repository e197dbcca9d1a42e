#pragma once

#include <hwy/targets.h>

#include <algorithm>
#include <cstdint>
#include <iterator>

#include "mann/simd/threads.hpp"

namespace spinwind::mann {

/// The entry of a Highway dispatch table for one of its targets, without changing the choice for the whole
/// process.
template <class Table>
[[nodiscard]] auto compiled_for(std::int64_t instruction_set, const Table& table) {
    hwy::ChosenTarget chosen;
    chosen.Update(instruction_set);
    // A build for a single target has a table of one.
    return table[std::min(chosen.GetIndex(), std::size(table) - 1)];
}

/// The entry that the present work is to use. Call kernels through this and not through HWY_DYNAMIC_DISPATCH,
/// so that `spinwind validate` can run them on each target.
template <class Table>
[[nodiscard]] auto dispatched(const Table& table) {
    if (const std::int64_t chosen = instruction_set_in_use(); chosen != 0) return compiled_for(chosen, table);
    return table[std::min(hwy::GetChosenTarget().GetIndex(), std::size(table) - 1)];
}

}  // namespace spinwind::mann
