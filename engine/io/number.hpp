#pragma once

#include <optional>
#include <string_view>

namespace spinwind {

/// The finite number that is all of `text`, with a decimal point, whatever the locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// A number as spreadsheets write it: with `decimal` as its mark ('.' or ','), perhaps with a typographic
/// minus, and with thousands grouped by the other mark or by spaces if it also has decimals.
[[nodiscard]] std::optional<double> parse_table_number(std::string_view text, char decimal);

/// The decimal mark that a number proves. "1,5" and "1.234,5" prove a comma; "12" and "1,234" prove nothing.
[[nodiscard]] std::optional<char> proven_decimal_mark(std::string_view text);

/// Whether a cell is empty or holds one of the usual marks for a missing value.
[[nodiscard]] bool is_missing_mark(std::string_view text);

}  // namespace spinwind
