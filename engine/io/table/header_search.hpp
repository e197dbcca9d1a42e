#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/io/table/column_names.hpp"
#include "engine/io/table/table_header.hpp"

/// Tries a table's first lines as its header, with each delimiter.
namespace spinwind {

using TextLines = std::span<const std::string_view>;

/// One line or several, split by one delimiter.
struct HeaderCandidate {
    TableHeader header;
    ColumnNames names;
    std::vector<std::string_view> first_record;

    [[nodiscard]] bool has_required(const WantedColumns& wanted) const;
};

/// The one that has most of the wanted columns, and rows below it.
[[nodiscard]] std::optional<HeaderCandidate> best_header(TextLines lines, const WantedColumns& wanted);

/// The first line that has mostly values in these columns, or else in all, and that the next line
/// matches in its number of cells.
[[nodiscard]] std::optional<HeaderCandidate> first_values(TextLines lines,
                                                          std::span<const std::size_t> column_indices = {});

/// For columns that are wanted by their numbers. A header above the values still gives names and units.
[[nodiscard]] std::optional<HeaderCandidate> counted_columns(TextLines lines, const WantedColumns& wanted);

/// As a row of units spells it.
[[nodiscard]] std::string bare_unit(std::string_view cell);

}  // namespace spinwind
