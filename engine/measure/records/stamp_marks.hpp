#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/io/table/table_header.hpp"

/// What a table's header says of its time stamps.
namespace spinwind::measure {

/// Where in its period a row is stamped: 0 at the start, 0.5 in the middle and 1 at the end.
struct StampMark {
    double place;
    std::size_t line;
};

/// From a sentence such as "Time stamps indicate the end of the time step", or from a name such as "Period
/// end". `column_indices` are those of the time's columns.
[[nodiscard]] std::optional<StampMark> stated_mark(const TableHeader& header,
                                                   std::span<const std::size_t> column_indices);

/// Campbell Scientific's loggers stamp the end of a period, though their files do not say so.
[[nodiscard]] bool is_toa5(const TableHeader& header);

}  // namespace spinwind::measure
