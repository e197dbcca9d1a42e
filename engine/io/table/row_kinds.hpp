#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/io/table/table_header.hpp"

/// Tells a table's records from its comments, totals and other lines.
namespace spinwind {

using Cells = std::span<const std::string_view>;

/// With either decimal mark.
[[nodiscard]] bool is_number(std::string_view cell);
[[nodiscard]] bool is_time(std::string_view cell);
[[nodiscard]] inline bool is_value(std::string_view cell) {
    return is_number(cell) || is_time(cell);
}

/// Empty cells at the end of the row or of the header do not count.
[[nodiscard]] bool fits_header(Cells cells, const TableHeader& header);

/// A line that starts with "#" is a comment, unless the "#" is part of a record's first cell.
enum class HashLine { comment, record_as_comment, record };
[[nodiscard]] HashLine kind_of_hash_line(Cells cells, const TableHeader& header);

[[nodiscard]] bool is_label_of_total(std::string_view cell, std::size_t most_words);

/// A row that a label such as "Total" or "Mean" marks as no record.
[[nodiscard]] bool is_total_row(Cells cells, const TableHeader& header);

/// As `split_record`, but a quote that would swallow cells or whole rows is taken as a part of its cell.
std::size_t split_row(std::string_view text, const TableHeader& header, std::vector<std::string_view>& cells);

}  // namespace spinwind
