#pragma once

#include <functional>
#include <utility>

#include "engine/measure/records/source_rows.hpp"

/// Times that lie too far before or after all others to be true, such as the year 9999, or 1970 after a
/// logger's restart. docs/records.md has the limits.
namespace spinwind::measure {

/// Rows, or periods with several rows each, in the order of time.
struct Timeline {
    std::size_t size;
    std::function<Time(std::size_t index)> time_at;
    std::function<std::size_t(std::size_t index)> rows_before;
    /// Whether the rows around those places in their file go on as if they were not there. It may be empty.
    std::function<bool(std::size_t first, std::size_t end)> interrupt_their_file;
};

/// The first place and the end of those that are not stray.
[[nodiscard]] std::pair<std::size_t, std::size_t> true_span(const Timeline& line);

void remove_stray_times(const SourceRows& rows, RowOrder& sorted, Tally& strays);

}  // namespace spinwind::measure
