#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/core/time.hpp"

/// How far apart a source's rows are. All times here are sorted.
namespace spinwind::measure {

inline constexpr Duration ten_minutes = std::chrono::minutes(10);

/// The usual step of a logger that is near to this one, if there is one.
[[nodiscard]] Duration without_jitter(Duration step);

/// The step of a regular log, also where most of its rows are gone. Nothing if they are hours apart.
[[nodiscard]] std::optional<Duration> usual_step(std::span<const Time> times);

/// Rows that follow each other at one step, for longer than gaps would by chance.
struct Stretch {
    Duration step{};
    std::size_t first = 0;  ///< The place of its first row.
};

/// The first stretch of each step, up to an hour, from the quickest to the slowest.
[[nodiscard]] std::vector<Stretch> stretches_of(std::span<const Time> times, Duration usual);

/// Whether a row this soon after another lies within that one's period: half of it, and some jitter.
[[nodiscard]] inline bool is_within_period(Duration step, Duration period) {
    return 20 * step <= 11 * period;
}

/// Whether several rows follow each other that soon.
[[nodiscard]] bool has_quicker_rows(std::span<const Time> times, Duration period);

/// Where most rows come in close groups, as those of several turbines do: the place of the
/// first such row after another, and the number of them.
[[nodiscard]] std::optional<std::pair<std::size_t, std::size_t>> rows_in_bursts(std::span<const Time> times);

/// Stamps jitter, so steps count as the same if they are within 15 %.
[[nodiscard]] inline bool is_same_step(Duration one, Duration other) {
    return 100 * std::chrono::abs(one - other) <= 15 * std::max(one, other);
}

}  // namespace spinwind::measure
