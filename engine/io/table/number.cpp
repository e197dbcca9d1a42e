#include "engine/io/table/number.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

/// Whether the digits are set apart in threes by `mark`, as in "12,345".
bool is_grouped(std::string_view digits, char mark) {
    if (digits.starts_with('-') || digits.starts_with('+')) digits.remove_prefix(1);
    if (digits.size() < 5 || digits.size() % 4 == 0 || digits.front() == '0') return false;
    for (std::size_t i = 0; i < digits.size(); ++i) {
        if ((digits.size() - i) % 4 == 0 ? digits[i] != mark : !is_digit(digits[i])) return false;
    }
    return true;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    double value = 0;
    const char* end = text.data() + text.size();
    const auto parsed = fast_float::from_chars(text.data(), end, value);
    if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(value)) return std::nullopt;
    return value;
}

std::optional<double> parse_table_number(std::string_view text, char decimal) {
    if (decimal == '.') {
        if (const auto plain = parse_number(text)) return plain;
    }
    std::string spelled(text);
    replace_all(spelled, "\u2212", "-");
    for (const std::string_view space : {"\u00a0", "\u202f"}) replace_all(spelled, space, " ");
    const char other = decimal == '.' ? ',' : '.';
    const auto mark = spelled.find(decimal);
    for (const char group : {other, ' '}) {
        if (mark != std::string::npos && is_grouped(std::string_view(spelled).substr(0, mark), group) &&
            spelled.find(group, mark) == std::string::npos) {
            std::erase(spelled, group);
            break;
        }
    }
    if (spelled.find(other) != std::string::npos) return std::nullopt;
    std::ranges::replace(spelled, decimal, '.');
    return parse_number(spelled);
}

std::optional<char> proven_decimal_mark(std::string_view text) {
    if (text.ends_with('%')) text = trimmed(text.substr(0, text.size() - 1));
    const auto last = text.find_last_of(".,");
    if (last == std::string_view::npos) return std::nullopt;
    const char mark = text[last];
    if (is_grouped(text, mark) || !parse_table_number(text, mark)) return std::nullopt;
    return mark;
}

bool is_missing_mark(std::string_view text) {
    constexpr std::string_view marks = R"(|nan|-nan|na|n/a|#n/a|#nv|#n/d|#n/b|#i/t|#н/д|null|none|\n|)";
    return text.empty() || is_listed(lowercase(text), marks);
}

}  // namespace spinwind
