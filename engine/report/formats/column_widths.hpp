#pragma once

#include <vector>

#include "engine/report/contents/table.hpp"

namespace spinwind::report {

/// As shares of a line of that many characters. Their sum is at most 1. If the line is too short, words are
/// broken before numbers are.
[[nodiscard]] std::vector<double> column_widths(const Table& table, double line);

/// The shortest line, in characters, on which no ordinary word of the table must be broken.
[[nodiscard]] double room_for_words(const Table& table);

/// What stands for a line to write on, in a format that cannot draw one.
inline constexpr const char* blank_line = "______________________";

}  // namespace spinwind::report
