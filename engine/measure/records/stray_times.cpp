#include "engine/measure/records/stray_times.hpp"

#include <span>

namespace spinwind::measure {
namespace {

constexpr std::chrono::days shortest_gap(7);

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

bool is_stray(const Timeline& line, std::size_t first, std::size_t end, std::size_t all_rows, Duration gap) {
    constexpr std::size_t few = 3;
    const std::size_t rows = line.rows_before(end) - line.rows_before(first);
    const std::size_t others = all_rows - rows;
    if (rows >= others) return false;
    if (gap > std::chrono::years(20)) return true;
    if (100 * rows <= others && gap > std::chrono::years(5)) return true;
    return rows <= few && others > few &&
           (gap > std::chrono::days(300) ||
            (line.interrupt_their_file && line.interrupt_their_file(first, end)));
}

}  // namespace

std::pair<std::size_t, std::size_t> true_span(const Timeline& line) {
    const auto gap_before = [&line](std::size_t index) {
        return line.time_at(index) - line.time_at(index - 1);
    };
    std::vector<std::size_t> breaks;
    for (std::size_t index = 1; index < line.size; ++index) {
        if (gap_before(index) > shortest_gap) breaks.push_back(index);
    }
    std::size_t first = 0;
    std::size_t end = line.size;
    const auto rows_left = [&] { return line.rows_before(end) - line.rows_before(first); };
    for (const std::size_t index : breaks) {
        if (is_stray(line, first, index, rows_left(), gap_before(index))) first = index;
    }
    for (auto index = breaks.rbegin(); index != breaks.rend() && *index > first; ++index) {
        if (is_stray(line, *index, end, rows_left(), gap_before(*index))) end = *index;
    }
    return {first, end};
}

void remove_stray_times(const SourceRows& rows, RowOrder& sorted, Tally& strays) {
    const auto group = [&sorted](std::size_t from, std::size_t to) {
        return std::span(sorted).subspan(from, to - from);
    };
    const auto [first, end] = true_span(
        {sorted.size(), [&](std::size_t index) { return rows.records.times[sorted[index]]; },
         [](std::size_t index) { return index; },
         [&](std::size_t from, std::size_t to) { return interrupt_their_file(rows, group(from, to)); }});
    for (const auto removed : {group(0, first), group(end, sorted.size())}) {
        if (!removed.empty()) strays.add(rows.where(std::ranges::min(removed)), removed.size());
    }
    sorted.resize(end);
    sorted.erase(sorted.begin(), sorted.begin() + static_cast<std::ptrdiff_t>(first));
}

}  // namespace spinwind::measure
