#include "engine/core/words.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <iterator>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/core/gather.hpp"

namespace spinwind {
namespace {

using Utf8 = boost::locale::utf::utf_traits<char>;

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
            diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
        }
    }
    return row.back();
}

/// Of the UTF-8 character that the text starts with; 0 if the bytes are none.
std::size_t character_length(std::string_view text) {
    const char* end = text.data();
    const auto code = Utf8::decode(end, text.data() + text.size());
    return code == boost::locale::utf::illegal || code == boost::locale::utf::incomplete ? 0
                                                                                         : end - text.data();
}

/// Unicode's form C. A Mac may store an accent, or the parts of a Korean syllable, as characters of their
/// own.
std::string composed(std::string text) {
    utf8proc_uint8_t* bytes = nullptr;
    const auto length =
        utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &bytes,
                     static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(bytes, std::free);
    if (length >= 0) text.assign(bytes, bytes + length);
    return text;
}

/// False for control characters, on which a terminal acts, and for Unicode's noncharacters, such as U+FFFF,
/// which XML and YAML do not allow.
bool is_printable(char32_t code) {
    const bool is_control = code < 0x20 || (code >= 0x7f && code <= 0x9f);
    const bool is_noncharacter = (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) == 0xfffe;
    return !is_control && !is_noncharacter;
}

/// Spells the characters that may not stay as a double-quoted YAML text does.
template <class MayStay>
std::string escaped(std::string_view text, MayStay may_stay) {
    std::string result;
    while (!text.empty()) {
        // Plain ASCII always stays. Whole tables pass through here, so it is not decoded.
        const auto is_plain = [](char letter) { return letter >= ' ' && letter <= '~'; };
        const std::size_t plain = std::ranges::find_if_not(text, is_plain) - text.begin();
        result += text.substr(0, plain);
        text.remove_prefix(plain);
        if (text.empty()) break;
        const std::size_t length = character_length(text);
        const char* bytes = text.data();
        const std::uint32_t code =
            length == 0 ? static_cast<unsigned char>(text.front()) : Utf8::decode_valid(bytes);
        if (length > 0 && may_stay(code)) {
            result += text.substr(0, length);
        } else if (length <= 1) {
            result += fmt::format("\\x{:02x}", code);
        } else {
            result += code <= 0xffff ? fmt::format("\\u{:04x}", code) : fmt::format("\\U{:08x}", code);
        }
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return result;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
    if (text.empty() ||
        (text.front() > ' ' && text.front() <= '~' && text.back() > ' ' && text.back() <= '~'))
        return text;
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\u00a0"}) {
            while (text.starts_with(space)) text.remove_prefix(space.size());
            while (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

std::vector<std::string> words_in(std::string_view text) {
    std::vector<std::string> words;
    while (!text.empty()) {
        const std::size_t length = std::ranges::find_if_not(text, is_letter) - text.begin();
        if (length > 0) words.push_back(lowercase(text.substr(0, length)));
        text.remove_prefix(std::min(length + 1, text.size()));
    }
    return words;
}

bool is_listed(std::string_view word, std::string_view list) {
    if (word.empty() || word.find('|') != std::string_view::npos) return false;
    for (auto at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
        if (list[at - 1] == '|' && list[at + word.size()] == '|') return true;
    }
    return false;
}

void replace_all(std::string& text, std::string_view found, std::string_view replacement) {
    auto at = text.find(found);
    if (at == std::string::npos) return;
    std::string replaced;
    std::size_t done = 0;
    for (; at != std::string::npos; at = text.find(found, done)) {
        replaced.append(text, done, at - done).append(replacement);
        done = at + found.size();
    }
    text = replaced.append(text, done);
}

bool is_before_naturally(std::string_view one, std::string_view other) {
    const auto padded = [](std::string_view name) {
        constexpr std::size_t width = 20;
        std::string text;
        while (!name.empty()) {
            const std::size_t digits = leading_digits(name);
            const std::size_t length = std::max<std::size_t>(digits, 1);
            text.append(digits > 0 && digits < width ? width - digits : 0, '0')
                .append(name.substr(0, length));
            name.remove_prefix(length);
        }
        return text;
    };
    return padded(one) < padded(other);
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    while (!text.empty()) {
        parts.emplace_back(text.substr(0, text.find(separator)));
        text.remove_prefix(std::min(parts.back().size() + 1, text.size()));
    }
    return parts;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
    std::string text;
    for (const auto& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
    return text;
}

std::string joined_numbers(std::span<const double> numbers, std::string_view separator,
                           std::string_view format) {
    return joined(
        gather(numbers, [format](double number) { return fmt::format(fmt::runtime(format), number); }),
        separator);
}

std::string identifier(std::string_view text) {
    std::string name = printable(text);
    for (char& letter : name) {
        const bool stays = (letter & 0x80) != 0 || (letter >= '0' && letter <= '9') ||
                           (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
        if (!stays) letter = '_';
    }
    return name;
}

std::string lowercase(std::string_view text) {
    constexpr char32_t first_accent = 0x300;
    std::string result;
    bool may_compose = false;
    while (!text.empty()) {
        const char letter = text.front();
        const std::size_t length =
            (letter & 0x80) == 0 ? 1 : std::max<std::size_t>(character_length(text), 1);
        if (length > 1) {
            const char* bytes = text.data();
            const auto code = Utf8::decode_valid(bytes);
            may_compose |= code >= first_accent;
            Utf8::encode(utf8proc_tolower(static_cast<utf8proc_int32_t>(code)), std::back_inserter(result));
        } else {
            result += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
        }
        text.remove_prefix(length);
    }
    if (may_compose) return composed(std::move(result));
    return result;
}

bool is_utf8(std::string_view text) {
    constexpr std::size_t stretch = 256;  // of ASCII, which is checked on vectors
    while (!text.empty()) {
        const auto start = text.substr(0, stretch);
        const bool ascii = (std::accumulate(start.begin(), start.end(), char{}, std::bit_or<>()) & 0x80) == 0;
        std::size_t done = ascii ? start.size() : 0;
        for (std::size_t length = 0; done < start.size(); done += length) {
            length = character_length(text.substr(done));
            if (length == 0) return false;
        }
        text.remove_prefix(done);
    }
    return true;
}

std::string printable(std::string_view text) {
    return escaped(text, is_printable);
}

std::string printable_lines(std::string_view text) {
    std::string result;
    for (std::size_t end = 0; (end = text.find("\r\n")) != std::string_view::npos;
         text.remove_prefix(end + 2))
        result += printable_lines(text.substr(0, end)) + "\r\n";
    return result +
           escaped(text, [](char32_t code) { return code == '\n' || code == '\t' || is_printable(code); });
}

std::string valid_utf8(std::string_view text) {
    return escaped(text, [](char32_t code) { return code != 0; });
}

std::string in_quotes(std::string_view text) {
    std::size_t length = 80;
    if (text.size() <= length) return '"' + printable(text) + '"';
    while (length > 0 && !starts_character(text[length])) --length;  // keep UTF-8 characters whole
    return '"' + printable(text.substr(0, length)) + "...\"";
}

std::string suggestion(std::string_view given, std::span<const std::string> choices) {
    const std::string wanted = lowercase(given.substr(0, 200));
    const std::string* nearest = nullptr;
    std::size_t least = (wanted.size() + 1) / 3 + 1;
    for (const auto& choice : choices) {
        const std::string candidate = lowercase(choice.substr(0, 200));
        // A name that lacks only its unit, as "tilt" for "tilt_deg", is as near as a slip of one letter.
        const bool lacks_unit = candidate.starts_with(wanted + "_") || candidate.starts_with(wanted + " ");
        const std::size_t distance =
            lacks_unit ? std::min<std::size_t>(1, least - 1) : edit_distance(wanted, candidate);
        if (distance < least) {
            least = distance;
            nearest = &choice;
            if (least == 0) break;
        }
    }
    if (nearest != nullptr) return fmt::format("Did you mean {}?", in_quotes(*nearest));
    constexpr std::size_t most_listed = 20;
    std::vector<std::string> listed;
    for (const auto& choice : choices.first(std::min(choices.size(), most_listed))) {
        listed.push_back(in_quotes(choice));
    }
    return fmt::format("Choose from {}{}.", joined(listed, ", "),
                       choices.size() > most_listed ? " and more" : "");
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string size_text(double bytes) {
    constexpr std::array units{"B", "KiB", "MiB", "GiB", "TiB", "PiB"};
    std::size_t unit = 0;
    for (; bytes >= 1000 && unit + 1 < units.size(); ++unit) bytes /= 1024;
    return fmt::format("{:.3g} {}", bytes, units[unit]);
}

std::string duration_text(double seconds) {
    if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
    const auto whole = std::llround(seconds);
    if (whole < 60) return fmt::format("{} s", whole);
    if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
    return fmt::format("{} h {:02} min", whole / 3600, whole % 3600 / 60);
}

}  // namespace spinwind
