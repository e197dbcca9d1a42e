#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace spinwind {

/// Splits the record at the start of `text` into `cells`, without their quotes and the spaces around them,
/// and returns its length without the line end. A space as `delimiter` stands for any run of spaces and tabs.
/// A quoted cell may hold delimiters and line ends.
std::size_t split_record(std::string_view text, char delimiter, std::vector<std::string_view>& cells);

/// The same for one line, but every delimiter ends a cell.
void split_through_quotes(std::string_view line, char delimiter, std::vector<std::string_view>& cells);

/// Nothing but spaces and delimiters.
[[nodiscard]] inline bool is_blank(std::string_view line) {
    return line.find_first_not_of(" \t,;|") == std::string_view::npos;
}

/// Such as a spreadsheet's #N/A or #DIV/0!.
[[nodiscard]] bool is_error_value(std::string_view cell);

/// A line that starts with "#", unless that begins an error value.
[[nodiscard]] bool is_comment(std::string_view line);

}  // namespace spinwind
