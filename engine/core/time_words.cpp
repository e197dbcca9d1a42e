#include "engine/core/time_words.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/core/time_scanner.hpp"
#include "engine/core/words.hpp"

namespace spinwind {
namespace {

/// In minutes. Those that mean different zones in different countries, such as CST and IST, are left out.
constexpr std::array<std::pair<std::string_view, int>, 19> zone_abbreviations{{
    {"|Z|z|UT|UTC|utc|GMT|WET|", 0},
    {"|CET|MEZ|MET|WEST|BST|WAT|", 60},
    {"|CEST|MESZ|MEST|EET|SAST|CAT|", 120},
    {"|EEST|MSK|EAT|TRT|", 180},
    {"|AWST|HKT|SGT|", 480},
    {"|JST|KST|", 540},
    {"|ACST|", 570},
    {"|AEST|", 600},
    {"|ACDT|", 630},
    {"|AEDT|", 660},
    {"|NZST|", 720},
    {"|NZDT|", 780},
    {"|BRT|ART|ADT|", -180},
    {"|EDT|", -240},
    {"|EST|CDT|", -300},
    {"|MDT|", -360},
    {"|MST|PDT|", -420},
    {"|PST|", -480},
    {"|HST|", -600},
}};

bool is_capital(char letter) {
    return letter >= 'A' && letter <= 'Z';
}

void take_zone_name(WrittenZone& zone) {
    auto text = zone.before;
    const bool has_brackets = text.ends_with(']') || text.ends_with(')');
    if (has_brackets) text.remove_suffix(1);
    auto name = text.substr(text.find_last_of(" [(") + 1);
    const bool is_place = !name.empty() && is_capital(name.front()) &&
                          name.find('/') != std::string_view::npos &&
                          std::ranges::count_if(name, is_digit) <= 2;
    if (!is_place) name = name.substr(name.find_last_of("0123456789") + 1);
    const auto* known = std::ranges::find_if(
        zone_abbreviations, [name](const auto& entry) { return is_listed(name, entry.first); });
    const bool is_abbreviation =
        name.size() >= 2 && name.size() <= 5 && name.ends_with('T') && std::ranges::all_of(name, is_capital);
    if (known == zone_abbreviations.end() && !is_place && !is_abbreviation) return;
    if (known != zone_abbreviations.end())
        zone.offset = std::chrono::minutes(known->second);
    else
        zone.name = name;
    text.remove_suffix(std::min(text.size(), name.size() + (has_brackets ? 1 : 0)));
    zone.before = trimmed(text);
}

void take_offset(WrittenZone& zone) {
    const auto sign = zone.before.find_last_of("+-");
    if (sign == std::string_view::npos) return;
    auto before = trimmed(zone.before.substr(0, sign));
    const bool is_named = before.ends_with("UTC") || before.ends_with("GMT");
    // Without a time before it, a minus may be that of a date.
    const auto last_mark = before.find_last_not_of("0123456789.,");
    const bool follows_time = before.find(':') != std::string_view::npos ||
                              (last_mark != std::string_view::npos && before[last_mark] != '-' &&
                               leading_digits(before.substr(last_mark + 1)) >= 4 && last_mark >= 8);
    if (!is_named && zone.before[sign] == '-' && !follows_time) return;
    TimeScanner digits{zone.before.substr(sign + 1)};
    Duration offset = std::chrono::hours(digits.digits(1, leading_digits(digits.rest) == 3 ? 1 : 2, 14));
    if (digits.skip(':') || digits.at_digit()) offset += std::chrono::minutes(digits.digits(2, 2, 59));
    if (digits.failed || !digits.rest.empty()) return;
    if (is_named) before.remove_suffix(3);
    zone = {trimmed(before), zone.before[sign] == '-' ? -offset : offset, {}};
}

}  // namespace

int month_named(std::string_view word) {
    constexpr std::array<std::string_view, 12> months{
        "|january|januar|januari|janvier|jänner|enero|gennaio|janeiro|",
        "|february|februar|februari|février|fevrier|febrero|febbraio|fevereiro|",
        "|march|märz|mrz|maerz|mars|marts|maart|mrt|marzo|março|",
        "|april|avril|abril|aprile|",
        "|may|mai|maj|mei|mayo|maggio|maio|",
        "|june|juni|juin|junio|giugno|junho|",
        "|july|juli|juillet|julio|luglio|julho|",
        "|august|augusti|augustus|août|aout|agosto|",
        "|september|septembre|septiembre|settembre|setembro|",
        "|october|oktober|octobre|octubre|ottobre|outubro|",
        "|november|novembre|noviembre|novembro|",
        "|december|dezember|desember|décembre|diciembre|dicembre|dezembro|"};
    if (word.size() < 3) return 0;
    const std::string start = '|' + lowercase(word);
    const auto has_it = [&start](std::string_view names) {
        return names.find(start) != std::string_view::npos;
    };
    const auto* month = std::ranges::find_if(months, has_it);
    const bool is_clear = month != months.end() && std::none_of(month + 1, months.end(), has_it);
    return is_clear ? static_cast<int>(month - months.begin()) + 1 : 0;
}

bool is_weekday(std::string_view word) {
    return is_listed(lowercase(word),
                     "|mon|tue|wed|thu|fri|sat|sun|monday|tuesday|wednesday|thursday|friday|saturday|sunday|"
                     "mo|di|mi|do|fr|sa|so|montag|dienstag|mittwoch|donnerstag|freitag|samstag|sonntag|");
}

std::optional<bool> means_afternoon(std::string_view word) {
    const std::string lower = lowercase(word);
    if (is_listed(lower, "|pm|오후|下午|午後|")) return true;
    if (is_listed(lower, "|am|오전|上午|午前|")) return false;
    return std::nullopt;
}

int hour_of_day(int hour, bool is_afternoon) {
    return hour > 12 ? -1 : hour % 12 + (is_afternoon ? 12 : 0);
}

WrittenZone split_zone(std::string_view text) {
    WrittenZone zone{trimmed(text)};
    const auto bracket = zone.before.rfind('(');
    if (zone.before.ends_with(')') && bracket != std::string_view::npos) {  // as in "12:00 (UTC+01:00)"
        WrittenZone inner{zone.before.substr(bracket + 1, zone.before.size() - bracket - 2)};
        take_offset(inner);
        if (inner.offset && inner.before.empty())
            return {trimmed(zone.before.substr(0, bracket)), inner.offset};
    }
    take_zone_name(zone);
    take_offset(zone);
    return zone;
}

std::string with_plain_signs(std::string_view text) {
    std::string plain(text);
    if (std::ranges::none_of(text, is_letter)) return plain;
    for (const char* space : {"\u00a0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200a", "\u202f", "\u3000"})
        replace_all(plain, space, " ");
    replace_all(plain, "\uff1a", ":");
    for (const char* direction_mark : {"\u200e", "\u200f"}) replace_all(plain, direction_mark, "");
    for (const char* weekday : {"(月)", "(火)", "(水)", "(木)", "(金)", "(土)", "(日)"})
        replace_all(plain, weekday, " ");
    for (const char* morning : {"a.m.", "a. m.", "A.M.", "A. M."}) replace_all(plain, morning, "AM");
    for (const char* afternoon : {"p.m.", "p. m.", "P.M.", "P. M."}) replace_all(plain, afternoon, "PM");
    return plain;
}

}  // namespace spinwind
