#include "engine/measure/records/stray_times.hpp"

#include <span>

namespace spinwind::measure {
namespace {

constexpr std::chrono::days shortest_gap(7);

/// Whether the rows around these in their file go on as if they were not there.
bool interrupt_their_file(const SourceRows& rows, std::span<const std::size_t> group) {
    const auto& times = rows.records.times;
    const auto is_in_group = [group](std::size_t row) { return std::ranges::count(group, row) > 0; };
    return std::ranges::all_of(group, [&](std::size_t row) {
        std::size_t before = row;
        std::size_t after = row;
        while (is_in_group(before)) --before;
        while (is_in_group(after)) ++after;
        return before < row && after < times.size() && rows.file_of(before) == rows.file_of(after) &&
               std::chrono::abs(times[after] - times[before]) <= std::chrono::hours(1);
    });
}

bool is_stray(const SourceRows& rows, std::span<const std::size_t> group, std::size_t others, Duration gap) {
    constexpr std::size_t few = 3;
    if (group.size() >= others) return false;
    if (gap > std::chrono::years(20)) return true;
    if (100 * group.size() <= others && gap > std::chrono::years(5)) return true;
    return group.size() <= few && others > few &&
           (gap > std::chrono::days(300) || interrupt_their_file(rows, group));
}

}  // namespace

void remove_stray_times(const SourceRows& rows, RowOrder& sorted, Tally& strays) {
    const auto& times = rows.records.times;
    const auto gap_before = [&](std::size_t place) {
        return times[sorted[place]] - times[sorted[place - 1]];
    };
    std::vector<std::size_t> breaks;
    for (std::size_t place = 1; place < sorted.size(); ++place) {
        if (gap_before(place) > shortest_gap) breaks.push_back(place);
    }
    std::size_t first = 0;
    std::size_t end = sorted.size();
    const auto group = [&sorted](std::size_t from, std::size_t to) {
        return std::span(sorted).subspan(from, to - from);
    };
    for (const std::size_t place : breaks) {
        if (is_stray(rows, group(first, place), end - place, gap_before(place))) first = place;
    }
    for (auto place = breaks.rbegin(); place != breaks.rend() && *place > first; ++place) {
        if (is_stray(rows, group(*place, end), *place - first, gap_before(*place))) end = *place;
    }
    for (const auto removed : {group(0, first), group(end, sorted.size())}) {
        if (!removed.empty()) strays.add(rows.where(std::ranges::min(removed)), removed.size());
    }
    sorted.resize(end);
    sorted.erase(sorted.begin(), sorted.begin() + static_cast<std::ptrdiff_t>(first));
}

}  // namespace spinwind::measure
