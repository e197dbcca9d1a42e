#pragma once

#include <hwy/targets.h>

#include <algorithm>
#include <cstdint>
#include <iterator>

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

}  // namespace spinwind::mann
