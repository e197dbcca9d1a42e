#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace spinwind {

/// The finite number that is all of `text`, with a decimal point, whatever the locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// Takes a cell of nothing but up to 15 digits, a sign and a decimal point, as nearly all are. Both numbers
/// of the division are exact, so it gives the general parser's result, but sooner.
inline bool take_plain_number(std::string_view& rest, char separator, char decimal, double& value) {
    static constexpr std::array powers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const char* end = rest.data() + rest.size();
    const bool is_negative = rest.starts_with('-');
    const char* first = rest.data() + (is_negative ? 1 : 0);
    const char* at = first;
    std::uint64_t digits = 0;
    const auto take_digits = [&] {
        for (; at != end && static_cast<unsigned char>(*at - '0') < 10; ++at)
            digits = 10 * digits + (*at - '0');
    };
    take_digits();
    if (at == first) return false;
    const char* point = at != end && *at == decimal ? ++at : nullptr;
    if (point != nullptr) take_digits();
    if (at - first > 15 || (at != end && *at != separator)) return false;
    value = static_cast<double>(static_cast<std::int64_t>(digits)) * (is_negative ? -1 : 1);
    if (point != nullptr) value /= powers[at - point];
    rest.remove_prefix(at - rest.data());
    return true;
}

/// A number as spreadsheets write it: with `decimal` as its mark ('.' or ','), perhaps with a typographic
/// minus, and with thousands grouped by the other mark or by spaces if it also has decimals.
[[nodiscard]] std::optional<double> parse_table_number(std::string_view text, char decimal);

/// The decimal mark that a number proves. "1,5" and "1.234,5" prove a comma; "12" and "1,234" prove nothing.
[[nodiscard]] std::optional<char> proven_decimal_mark(std::string_view text);

/// Whether a cell is empty or holds one of the usual marks for a missing value.
[[nodiscard]] bool is_missing_mark(std::string_view text);

}  // namespace spinwind
