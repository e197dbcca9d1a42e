#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace spinwind::measure {

/// The places of the calendar's blocks that are drawn, each with how often.
using Draw = std::vector<std::pair<std::uint32_t, float>>;

/// One block's sums are `count` values from `offset` on. They add to those of a draw from `first` on. All
/// three are multiples of `step`.
struct BlockRange {
    static constexpr std::size_t step = 16;

    std::size_t first = 0, count = 0, offset = 0;
};

/// Adds the drawn blocks' sums to `total`. This is most of a bootstrap's work.
void add_drawn_blocks(const Draw& draw, std::span<const BlockRange> blocks, std::span<const float> sums,
                      std::span<float> total);

}  // namespace spinwind::measure
