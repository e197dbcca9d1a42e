#include "engine/measure/records/stamp_marks.hpp"

#include <algorithm>

#include "engine/core/time_words.hpp"
#include "engine/core/words.hpp"

namespace spinwind::measure {
namespace {

bool has_word(const std::vector<std::string>& words, std::string_view list) {
    return std::ranges::any_of(words, [list](const std::string& word) { return is_listed(word, list); });
}

/// Nothing if the words name no place in a period, or several.
std::optional<double> place_among(const std::vector<std::string>& words) {
    const std::array has{
        has_word(words, "|start|starting|begin|beginning|anfang|beginn|intervallanfang|début|inicio|"),
        has_word(words, "|middle|midpoint|centre|center|mitte|intervallmitte|milieu|"),
        has_word(words, "|end|ending|endtime|periodend|ende|intervallende|fin|final|slut|slutning|")};
    if (std::ranges::count(has, true) != 1) return std::nullopt;
    return 0.5 * static_cast<double>(std::ranges::find(has, true) - has.begin());
}

/// The place must stand beside the period, as in "the end of each averaging period" or "interval end".
std::optional<double> place_of_stamps(const std::vector<std::string>& words) {
    constexpr std::size_t words_before = 5;
    constexpr std::string_view periods =
        "|step|period|periods|interval|intervals|intervall|intervalls|intervallende|"
        "intervallanfang|intervallmitte|zeitschritt|zeitschritts|période|intervalle|periode|";
    if (!has_word(
            words,
            "|stamp|stamps|stamped|timestamp|timestamps|zeitstempel|horodatage|horodatages|tidsstempel|") ||
        has_word(words, "|first|last|"))
        return std::nullopt;
    std::vector<std::string> beside;
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (!is_listed(words[i], periods)) continue;
        for (std::size_t near = i - std::min(i, words_before); near <= i + 1 && near < words.size(); ++near)
            beside.push_back(words[near]);
    }
    return place_among(beside);
}

bool names_other_zone(std::string_view text) {
    const auto zone = split_zone(text.substr(0, text.find_last_not_of(" \t,;\")]") + 1));
    return zone.offset ? *zone.offset != Duration{}
                       : !zone.name.empty() && zone.name.find("UTC") == std::string_view::npos;
}

}  // namespace

std::optional<StampMark> stated_mark(const TableHeader& header, std::span<const std::size_t> places) {
    for (std::size_t line = 1; line < header.line && line <= header.preamble.size(); ++line) {
        if (const auto place = place_of_stamps(words_in(header.preamble[line - 1])))
            return StampMark{*place, line};
    }
    const auto place = place_among(words_in(header.names[places.back()]));
    return place ? std::optional(StampMark{*place, header.line}) : std::nullopt;
}

bool is_toa5(const TableHeader& header) {
    return !header.preamble.empty() && header.preamble.front().substr(0, 6).find("TOA5") != std::string::npos;
}

std::size_t line_with_zone(const TableHeader& header, std::span<const std::size_t> places) {
    const auto& name = header.names[places.back()];
    if (const auto bracket = name.find_first_of("([");
        bracket != std::string::npos && names_other_zone(name.substr(bracket + 1)))
        return header.line;
    for (std::size_t line = 1; line < header.line && line <= header.preamble.size(); ++line) {
        const std::string& text = header.preamble[line - 1];
        const auto words = words_in(text);
        const bool is_of_zone = has_word(words, "|timezone|zeitzone|") ||
                                (has_word(words, "|time|") && has_word(words, "|zone|"));
        const auto value = trimmed(std::string_view(text).substr(text.find_first_of(":=\t,;") + 1));
        if (is_of_zone && (names_other_zone(value) || names_other_zone("UTC" + std::string(value))))
            return line;
    }
    return 0;
}

}  // namespace spinwind::measure
