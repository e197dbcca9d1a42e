#pragma once

#include <string>

#include "engine/core/columns.hpp"

namespace spinwind {

/// Columns in memory as a table's text, so that the one reader's rules apply to them. Every number reads back
/// exactly. The names are on line 1, and so row n is on line n + 1. Throws InputError for unequal lengths.
[[nodiscard]] std::string columns_text(const Columns& columns);

}  // namespace spinwind
