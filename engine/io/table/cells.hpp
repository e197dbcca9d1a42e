#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace spinwind {

/// Splits the record at the start of `text` into `cells`, without their quotes and the spaces around them,
/// and returns its length without the line end. A space as `delimiter` stands for any run of spaces and tabs.
/// A quoted cell may hold delimiters and line ends.
std::size_t split_record(std::string_view text, char delimiter, std::vector<std::string_view>& cells);

/// A line that starts with "#", unless that begins a spreadsheet's error value such as #N/A or #DIV/0!.
[[nodiscard]] bool is_comment(std::string_view line);

}  // namespace spinwind
