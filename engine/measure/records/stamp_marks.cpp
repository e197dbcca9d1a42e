#include "engine/measure/records/stamp_marks.hpp"

#include <algorithm>

#include "engine/core/words.hpp"

namespace spinwind::measure {
namespace {

using Words = std::vector<std::string>;

bool has_word(const Words& words, std::string_view list) {
    return std::ranges::any_of(words, [list](const std::string& word) { return is_listed(word, list); });
}

/// Also those that are written together, as in "TimeStampEnd".
Words words_apart(std::string_view text) {
    std::string apart;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (i > 0 && text[i - 1] >= 'a' && text[i] >= 'A' && text[i] <= 'Z') apart += ' ';
        apart += text[i];
    }
    for (const char* end : {"结束", "結束", "終了", "종료"}) replace_all(apart, end, " end ");
    return words_in(apart);
}

/// Nothing if the words name no place in a period, or several.
std::optional<double> place_among(const Words& words) {
    const std::array has{
        has_word(words, "|start|starting|begin|beginning|anfang|beginn|intervallanfang|début|inicio|"),
        has_word(words, "|middle|midpoint|centre|center|mitte|intervallmitte|milieu|"),
        has_word(words, "|end|ending|endtime|periodend|ende|intervallende|endzeit|bis|fin|slut|slutning|")};
    if (std::ranges::count(has, true) != 1) return std::nullopt;
    return 0.5 * static_cast<double>(std::ranges::find(has, true) - has.begin());
}

bool names_stamps(const Words& words) {
    return has_word(
        words,
        "|stamp|stamps|stamped|timestamp|timestamps|zeitstempel|horodatage|horodatages|tidsstempel|marca|");
}

/// From a clause such as "time stamps mark the end of each period", or a setting such as "Time stamp: End".
/// One with a date in it tells when the export ends.
std::optional<double> place_in_clause(std::string_view clause) {
    constexpr std::size_t words_of_setting = 4;
    const Words words = words_apart(clause);
    if (!has_word(words,
                  "|stamp|stamps|stamped|timestamp|timestamps|zeitstempel|horodatage|horodatages|tidsstempel|"
                  "marca|") ||
        has_word(words, "|first|last|not|nicht|") || std::ranges::count_if(clause, is_digit) > 3)
        return std::nullopt;
    const bool names_period =
        has_word(words,
                 "|step|period|periods|interval|intervals|intervall|intervalls|intervallende|intervallanfang|"
                 "intervallmitte|zeitschritt|zeitschritts|période|intervalle|intervalo|periode|");
    if (names_period) return place_among(words);
    return words.size() <= words_of_setting ? place_among({words.back()}) : std::nullopt;
}

/// "Period end", but not "front_end_time".
std::optional<double> place_in_name(std::string_view name) {
    const Words words = words_apart(name);
    const auto is_of_something_else = [](const std::string& word) {
        return word.size() > 4 && !place_among({word}) &&
               !is_listed(word,
                          "|stamp|timestamp|datetime|period|interval|averaging|local|record|zeitstempel|"
                          "datum|uhrzeit|intervall|heure|période|时间|時間|時刻|시간|");
    };
    return std::ranges::any_of(words, is_of_something_else) ? std::nullopt : place_among(words);
}

std::optional<double> place_in_line(std::string line) {
    constexpr std::size_t short_line = 45;
    const auto cut = line.find_first_of(",;\t");
    const bool is_setting = line.size() <= short_line && cut == line.find_last_of(",;\t") &&
                            names_stamps(words_apart(line.substr(0, cut)));
    if (is_setting) return place_in_clause(line);  // its name and its value may be two cells
    for (const char* end : {". ", ",", "\t"}) replace_all(line, end, ";");
    for (const auto& clause : split(line, ';')) {
        if (const auto place = place_in_clause(clause)) return place;
    }
    return std::nullopt;
}

}  // namespace

std::optional<StampMark> stated_mark(const TableHeader& header, std::span<const std::size_t> column_indices) {
    for (std::size_t line = 1; line < header.line && line <= header.preamble.size(); ++line) {
        if (const auto place = place_in_line(header.preamble[line - 1])) return StampMark{*place, line};
    }
    const auto place = place_in_name(header.names[column_indices.back()]);
    return place ? std::optional(StampMark{*place, header.line}) : std::nullopt;
}

bool is_toa5(const TableHeader& header) {
    return !header.preamble.empty() && header.preamble.front().substr(0, 6).find("TOA5") != std::string::npos;
}

}  // namespace spinwind::measure
