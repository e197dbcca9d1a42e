#pragma once

#include <array>
#include <cstdint>

namespace spinwind {

/// What a stream is for. The values are part of every result: never renumber them.
enum class Purpose : std::uint64_t {
    turbulence = 1,
    trials = 2,
    sensitivity = 3,
    emulation = 4,
    design = 5,
    blocks = 6,
    example = 7
};

/// A counter-based random stream (Salmon et al. 2011): any number in it can be had without those before.
struct RandomStream {
    std::uint64_t seed;
    Purpose purpose;
    std::uint64_t index;  ///< Tells streams of one purpose apart.

    /// Threefry's key. Its counter is an item, a part and two zeros.
    [[nodiscard]] constexpr std::array<std::uint64_t, 4> key() const {
        return {seed, static_cast<std::uint64_t>(purpose), index, 0};
    }

    /// Four independent words for each pair of counters.
    [[nodiscard]] std::array<std::uint64_t, 4> words(std::uint64_t item, std::uint64_t part = 0) const;
};

/// A uniform number strictly between 0 and 1 from a random word.
[[nodiscard]] constexpr double unit_interval(std::uint64_t word) {
    return (static_cast<double>(word >> 12) + 0.5) * 0x1p-52;
}

}  // namespace spinwind
