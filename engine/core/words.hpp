#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace spinwind {

/// Without spaces, tabs and no-break spaces at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

[[nodiscard]] constexpr bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/// Any byte of a character beyond ASCII counts as one.
[[nodiscard]] constexpr bool is_letter(char letter) {
    return ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z') || (letter & 0x80) != 0;
}

/// In UTF-8. It is false for the further bytes of a character.
[[nodiscard]] constexpr bool starts_character(char byte) {
    return (byte & 0xc0) != 0x80;
}

[[nodiscard]] constexpr std::size_t leading_digits(std::string_view text) {
    std::size_t count = 0;
    while (count < text.size() && is_digit(text[count])) ++count;
    return count;
}

/// The runs of letters, in lower case.
[[nodiscard]] std::vector<std::string> words_in(std::string_view text);

/// Whether `list`, which has a bar on either side of each word, holds this one.
[[nodiscard]] bool is_listed(std::string_view word, std::string_view list);

void replace_all(std::string& text, std::string_view found, std::string_view replacement);

/// As people sort names: "part2" comes before "part10".
[[nodiscard]] bool is_before_naturally(std::string_view one, std::string_view other);

/// The parts between the separators, without an empty last one.
[[nodiscard]] std::vector<std::string> split(std::string_view text, char separator);

[[nodiscard]] std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// With six significant digits each, or as `format` says.
[[nodiscard]] std::string joined_numbers(std::span<const double> numbers, std::string_view separator,
                                         std::string_view format = "{:g}");

/// For the name of a variable: every ASCII character but letters and digits becomes an underscore.
[[nodiscard]] std::string identifier(std::string_view text);

/// For comparing: in lower case whatever the locale, and with each accent joined to its letter.
[[nodiscard]] std::string lowercase(std::string_view text);

[[nodiscard]] bool is_utf8(std::string_view text);

/// The user's text in quotes for a message: shortened, and with control characters escaped.
[[nodiscard]] std::string in_quotes(std::string_view text);

/// The user's text, safe to print on a terminal: control characters and bytes that are not UTF-8 are escaped.
[[nodiscard]] std::string printable(std::string_view text);

/// The same, but tabs and line ends stay as they are.
[[nodiscard]] std::string printable_lines(std::string_view text);

/// Escapes only zero bytes and bytes that are not UTF-8, for formats that can hold every other character.
[[nodiscard]] std::string valid_utf8(std::string_view text);

/// `Did you mean "k_alpha"?` if a choice is close to `given`, or else a sentence that lists the choices.
[[nodiscard]] std::string suggestion(std::string_view given, std::span<const std::string> choices);

/// As in "1 record" or "2 records".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

/// As in "1.5 GiB".
[[nodiscard]] std::string size_text(double bytes);

/// As in "2 h 05 min".
[[nodiscard]] std::string duration_text(double seconds);

}  // namespace spinwind
