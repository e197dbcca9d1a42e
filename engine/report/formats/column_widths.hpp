#pragma once

#include <vector>

#include "engine/report/contents/table.hpp"

namespace spinwind::report {

/// As shares of a line of that many characters; their sum is at most 1. Each column gets room for its words.
/// What is left of the line goes to the columns whose cells would wrap.
[[nodiscard]] std::vector<double> column_widths(const Table& table, double line);

/// What stands for a line to write on, in a format that cannot draw one.
inline constexpr const char* blank_line = "______________________";

}  // namespace spinwind::report
