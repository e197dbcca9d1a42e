#pragma once

#include <span>

#include "engine/io/table/table_header.hpp"

namespace spinwind::measure {

/// The line that names another time zone than UTC, as "Time zone: CET" and "Time (UTC+1)" do; or 0.
/// `column_indices` are those of the time's columns.
[[nodiscard]] std::size_t line_with_zone(const TableHeader& header,
                                         std::span<const std::size_t> column_indices);

}  // namespace spinwind::measure
