#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/core/dataset.hpp"

namespace spinwind {

/// With twelve significant digits; empty for NaN.
[[nodiscard]] std::string csv_number(double value);

/// Quoted where needed. Text that a spreadsheet would take for a formula gets an apostrophe before it, and
/// control characters are written out, as `\x1b`.
[[nodiscard]] std::string csv_text(std::string_view text);

[[nodiscard]] std::string to_csv(const Dataset& dataset, const CsvTable& table);

/// The header, and after it the lines of all rows, which are made in parts on all threads.
[[nodiscard]] std::string with_rows(
    std::string header, std::size_t rows,
    const std::function<std::string(std::size_t first, std::size_t end)>& lines_of);

}  // namespace spinwind
