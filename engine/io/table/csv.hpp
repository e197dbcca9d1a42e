#pragma once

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

}  // namespace spinwind
