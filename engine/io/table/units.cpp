#include "engine/io/table/units.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <string>

#include "engine/core/angle.hpp"
#include "engine/core/words.hpp"

namespace spinwind {
namespace {

constexpr std::array<Unit, 40> all_units{{
    {Dimension::none, "", ""},
    {Dimension::speed, "m/s",
     "|ms-1|m/sec|m/sek|mps|meter/second|metre/second|metres/second|meters/second|㎧|м/с|米/秒|"},
    {Dimension::speed, "km/h",
     "|kmh|kmh-1|km/hr|kph|kmph|km/hour|km/t|km/sa|km/saat|km/jam|km/u|km/std"
     "|kilometers/hour|kilometres/hour|км/ч"
     "|公里/小时|千米/小时|",
     3.6},
    {Dimension::speed, "knots", "|kn|kt|kts|knot|knoten|knob|knop|knopen|nudos|nœuds|noeuds|节|노트|ノット|",
     3600 / 1852.0},
    {Dimension::speed, "mph", "|mi/h|mi/hr|miles/hour|", 3600 / 1609.344},
    {Dimension::speed, "cm/s", "|cms|cms-1|cm/sec|", 100},
    {Dimension::speed, "mm/s", "|mms-1|", 1000},
    {Dimension::speed, "ft/s", "|fts-1|ft/sec|feet/second|", 1 / 0.3048},
    {Dimension::angle, "deg", "|°|degree|degrees|grad|度|도|"},
    {Dimension::angle, "rad", "|radian|radians|", radians(1)},
    {Dimension::temperature, "K", "|kelvin|degk|°k|"},
    {Dimension::temperature, "C", "|°c|°с|degc|celsius|celcius|degreec|degreesc|degreescelsius|gradc|", 1,
     273.15},
    {Dimension::temperature, "F", "|°f|degf|degreesf|fahrenheit|", 1.8, 273.15 - 32 / 1.8},
    {Dimension::pressure, "Pa", "|pascal|"},
    {Dimension::pressure, "hPa", "|mbar|mb|millibar|millibars|hectopascal|㍱|гпа|百帕|", 0.01},
    {Dimension::pressure, "kPa", "|кпа|", 0.001},
    {Dimension::pressure, "bar", "", 1e-5},
    {Dimension::pressure, "mmHg", "|torr|ммртст|", 1 / 133.322387415},
    {Dimension::pressure, "inHg", "", 1 / 3386.389},
    {Dimension::pressure, "atm", "", 1 / 101'325.0},
    {Dimension::pressure, "psi", "", 1 / 6894.757293},
    {Dimension::power, "kW", "|kilowatt|kwh/h|kwh/hour|kilowatts|㎾|квт|千瓦|"},
    {Dimension::power, "W", "|watt|watts|вт|", 1000},
    {Dimension::power, "MW", "|megawatt|mwh/h|mwh/hour|megawatts|㎿|мвт|兆瓦|", 0.001},
    {Dimension::power, "%",
     "|percent|prozent|procent|pourcent|pct|%ofrated|%rated|%ofratedpower|percentofrated|%pn|%nom|", 100, 0,
     Unit::Needs::rated_power},
    {Dimension::power, "pu", "|/unit|", 1, 0, Unit::Needs::rated_power},
    {Dimension::power, "kWh", "|㎾h|kw-h|kw-hr|kwhr|квтч|千瓦时|", 1, 0, Unit::Needs::averaging_time},
    {Dimension::power, "Wh", "", 1000, 0, Unit::Needs::averaging_time},
    {Dimension::power, "MWh", "|мвтч|", 0.001, 0, Unit::Needs::averaging_time},
    {Dimension::share, "fraction", "|1|"},
    {Dimension::share, "%", "|percent|pct|%rh|rh%|%rf|prozent|", 100},
    {Dimension::density, "kg/m3", "|kgm-3|kg/㎥|"},
    {Dimension::density, "g/m3", "|gm-3|", 1000},
    {Dimension::length, "m", "|metres|meters|"},
    {Dimension::length, "ft", "|feet|", 1 / 0.3048},
    {Dimension::rotation, "rpm", "|1/min|min-1|u/min|r/min|tr/min|rev/min|об/мин|"},
    {Dimension::rotation, "rad/s", "|rads-1|rad/sec|radps|", pi / 30},
    {Dimension::rotation, "deg/s", "|°/s|degs-1|deg/sec|°/sec|degrees/second|degrees/s|grad/s|dps|", 6},
    {Dimension::rotation, "Hz", "|1/s|", 1 / 60.0},
    {Dimension::rotation, "rps", "|rev/s|u/s|", 1 / 60.0},
}};

/// With the signs that have two forms in their plain one.
std::string plain_spelling(std::string_view spelling) {
    constexpr std::array<std::pair<const char*, const char*>, 19> signs{{{"Ｍ", "M"},
                                                                         {"ｋ", "k"},
                                                                         {"Ｗ", "W"},
                                                                         {"（", "("},
                                                                         {"）", ")"},
                                                                         {"【", "["},
                                                                         {"】", "]"},
                                                                         {"％", "%"},
                                                                         {"／", "/"},
                                                                         {"℃", "°C"},
                                                                         {"℉", "°F"},
                                                                         {"º", "°"},
                                                                         {"˚", "°"},
                                                                         {"㎞", "km"},
                                                                         {"⁻", "-"},
                                                                         {"¹", "1"},
                                                                         {"³", "3"},
                                                                         {"·", " "},
                                                                         {"\u00a0", " "}}};
    std::string plain(spelling);
    for (const auto& [sign, meaning] : signs) replace_all(plain, sign, meaning);
    return plain;
}

std::vector<std::string_view> in_brackets(std::string_view name) {
    std::vector<std::string_view> parts;
    for (auto at = name.find_first_of("([{<"); at != std::string_view::npos;
         at = name.find_first_of("([{<", at + 1))
        parts.push_back(name.substr(at + 1, name.find_first_of(")]}>", at) - at - 1));
    return parts;
}

/// A word starts after a sign, at a capital as in "WindKmh" or "PowerkW", or where another script ends.
bool starts_word(std::string_view name, std::size_t at) {
    if (at == 0 || at == name.size() || name.substr(at).starts_with("kW")) return true;
    const char before = name[at - 1];
    const char next = name[at];
    if (!is_letter(before) || !is_letter(next))
        return !(is_digit(before) && (is_digit(next) || is_letter(next)));
    if ((before & 0x80) != 0) return (next & 0x80) == 0;
    return before >= 'a' && next >= 'A' && next <= 'Z';
}

/// Short words more often name a turbine or a channel, as in "WH-07" and "WS_KN_80".
bool may_be_unit(std::string_view word, std::string_view before, std::string_view after) {
    if (before.ends_with('/') && !is_listed(word, "|kmh|mph|kn|kt|kW|MW|")) return false;
    if (after.starts_with('/') || is_listed(word, "|bar|Bar|BAR|Rad|RAD|pu|PU|")) return false;
    if (std::ranges::count_if(word, is_letter) >= 3 || word.find('/') != std::string_view::npos)
        return is_letter(word.back()) || word.back() == '%' || word.back() == '1';
    // One letter may also name a phase or a boom, so it counts only just before the kind of statistic.
    // WTUR_W is IEC 61400-25's name for the power, in any unit.
    if (word == "W" || word == "K")
        return !before.empty() && !before.ends_with("WTUR_") &&
               is_listed(lowercase(after), "|_avg|_mean| avg| mean|");
    const bool is_numbered = leading_digits(after.substr(after.starts_with('-') ? 1 : 0)) > 0;
    return !before.empty() && !is_numbered &&
           is_listed(word, "|%|C|c|°C|°F|kn|kt|KT|kW|kw|KW|MW|mw|Wh|Pa|mb|mB|ft|Hz|");
}

/// The first unit among the words, with as many words as it may have.
std::optional<Unit> unit_among_words(Dimension dimension, std::string_view name) {
    constexpr std::size_t longest = 20;
    for (std::size_t start = 0; start < name.size(); ++start) {
        if (!starts_word(name, start) || !(is_letter(name[start]) || name[start] == '%')) continue;
        const auto before = trimmed(name.substr(0, start));
        if (dimension == Dimension::power && !before.empty() && is_digit(before.back()))
            continue;  // as in "2 MW"
        for (std::size_t end = std::min(name.size(), start + longest); end > start; --end) {
            const auto word = name.substr(start, end - start);
            if (!starts_word(name, end) || !may_be_unit(word, before, name.substr(end))) continue;
            if (const auto unit = unit_spelled(dimension, word)) return unit;
        }
    }
    for (const std::string_view ending : {"mph", "kmh", "kph", "knots", "kts"}) {  // as in "windspeedmph"
        if (name.ends_with(ending)) return unit_spelled(dimension, ending);
    }
    return std::nullopt;
}

/// Such as "Power (kvar)", or "Wind (deg)" for a speed.
bool names_other_unit(Dimension dimension, std::string_view column) {
    const std::string name = plain_spelling(column);
    return std::ranges::any_of(in_brackets(name), [dimension](std::string_view part) {
        const auto fits = [&](const Unit& unit) {
            return unit.dimension != dimension && unit.dimension != Dimension::length &&
                   unit_spelled(unit.dimension, part);
        };
        const bool is_rate = part.find('/') != std::string_view::npos && std::ranges::none_of(part, is_digit);
        return part.size() > 1 &&
               (is_rate || is_listed(lowercase(part), "|kvar|mvar|kva|mva|kvarh|bft|beaufort|mv|ma|") ||
                std::ranges::any_of(all_units, fits));
    });
}

/// A logger's settings above the table, such as "Units: mph". They do not say which column they are of.
std::size_t line_with_other_speed_unit(const TableHeader& header) {
    for (std::size_t line = 1; line <= header.preamble.size() && line < header.line; ++line) {
        const std::string_view text = trimmed(header.preamble[line - 1]);
        if (!text.starts_with("Unit") && !text.starts_with("unit")) continue;
        const auto unit = unit_spelled(Dimension::speed, trimmed(text.substr(text.find_last_of(":=\t") + 1)));
        if (unit && unit->converts()) return line;
    }
    return 0;
}

}  // namespace

std::vector<Unit> all_units_of(Dimension dimension) {
    std::vector<Unit> units;
    std::ranges::copy_if(all_units, std::back_inserter(units),
                         [dimension](const Unit& unit) { return unit.dimension == dimension; });
    return units;
}

std::vector<Unit> units_of(Dimension dimension) {
    auto units = all_units_of(dimension);
    std::erase_if(units, [](const Unit& unit) { return unit.needs != Unit::Needs::nothing; });
    return units;
}

std::optional<Unit> unit_spelled(Dimension dimension, std::string_view spelling) {
    std::string word = lowercase(plain_spelling(spelling));
    std::erase_if(word, [](char letter) {
        return std::string_view(" _()[]{}<>|^*.").find(letter) != std::string_view::npos;
    });
    if (const auto per = word.find("per"); per != std::string::npos && per > 0 && word[per - 1] != '/')
        word.replace(per, 3, "/");
    for (const std::string_view of_row : {"/10min", "/period", "/interval"}) {  // as in "kWh/10min"
        if (word.ends_with("wh" + std::string(of_row))) word.resize(word.size() - of_row.size());
    }
    if (word.empty()) return std::nullopt;
    for (const Unit& unit : all_units) {
        if (unit.dimension == dimension &&
            (word == lowercase(unit.name) || is_listed(word, unit.other_spellings)))
            return unit;
    }
    return std::nullopt;
}

std::optional<Unit> unit_in_name(Dimension dimension, std::string_view column) {
    const std::string plain = plain_spelling(column);
    const std::string_view name = plain;
    for (const auto part : in_brackets(name)) {
        if (const auto unit = unit_spelled(dimension, part)) return unit;
    }
    for (auto at = name.find_first_of(" _([,;"); at != std::string_view::npos;
         at = name.find_first_of(" _([,;", at + 1)) {
        const auto ending = trimmed(name.substr(at + 1));
        // These more often number an instrument, and a wrong guess would still give possible values.
        if (ending == "1" || ending == "F" || ending == "f") continue;
        if (const auto unit = unit_spelled(dimension, ending)) return unit;
    }
    return unit_among_words(dimension, name);
}

StatedUnit unit_of_column(Dimension dimension, const TableHeader& header, std::size_t index) {
    const auto& rows = header.unit_rows;
    const auto cell_in = [index](const TableHeader::UnitRow& row) {
        return index < row.cells.size() ? row.cells[index] : "";
    };
    for (const auto& row : rows) {
        if (const auto unit = unit_spelled(dimension, cell_in(row))) return {unit};
    }
    if (const auto unit = unit_in_name(dimension, header.names[index])) return {unit};
    if (const auto unit = index < header.cells_above.size()
                              ? unit_spelled(dimension, header.cells_above[index])
                              : std::nullopt;
        unit && header.cells_above[index].size() > 1)
        return {unit};
    if (!rows.empty() && cell_in(rows.front()).find_first_not_of("[(- )]") != std::string::npos)
        return {std::nullopt, rows.front().line};
    if (names_other_unit(dimension, header.names[index])) return {std::nullopt, header.line};
    return {std::nullopt, dimension == Dimension::speed ? line_with_other_speed_unit(header) : 0};
}

}  // namespace spinwind
