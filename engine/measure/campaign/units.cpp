#include "engine/measure/campaign/units.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <string>

#include "engine/core/angle.hpp"
#include "engine/core/words.hpp"

namespace spinwind::measure {
namespace {

using enum Dimension;

constexpr std::array<Unit, 28> all_units{{
    {none, "", ""},
    {speed, "m/s", "|ms-1|ms^-1|m/sec|mps|meter/second|metres/second|meters/second|"},
    {speed, "km/h", "|kmh|km/hr|kph|", 3.6},
    {speed, "knots", "|kn|kt|kts|knot|knoten|knob|", 3600 / 1852.0},
    {speed, "mph", "|mi/h|miles/hour|", 3600 / 1609.344},
    {speed, "cm/s", "", 100},
    {speed, "ft/s", "", 1 / 0.3048},
    {angle, "deg", "|°|degree|degrees|"},
    {angle, "rad", "|radian|radians|", radians(1)},
    {temperature, "K", "|kelvin|degk|°k|"},
    {temperature, "C", "|°c|ºc|℃|degc|celsius|celcius|degreesc|", 1, 273.15},
    {temperature, "F", "|°f|degf|fahrenheit|", 1.8, 273.15 - 32 / 1.8},
    {pressure, "Pa", "|pascal|"},
    {pressure, "hPa", "|mbar|mb|millibar|millibars|", 0.01},
    {pressure, "kPa", "", 0.001},
    {pressure, "bar", "", 1e-5},
    {power, "kW", ""},
    {power, "W", "|watt|watts|", 1000},
    {power, "MW", "", 0.001},
    {share, "fraction", "|1|"},
    {share, "%", "|percent|pct|%rh|rh%|", 100},
    {density, "kg/m3", "|kg/m³|kg/m^3|kgm-3|"},
    {density, "g/m3", "|g/m³|g/m^3|", 1000},
    {length, "m", "|metres|meters|"},
    {length, "ft", "|feet|", 1 / 0.3048},
    {rotation, "rpm", "|1/min|"},
    {rotation, "rad/s", "", pi / 30},
    {rotation, "Hz", "", 1 / 60.0},
}};

}  // namespace

std::vector<Unit> units_of(Dimension dimension) {
    std::vector<Unit> units;
    std::ranges::copy_if(all_units, std::back_inserter(units),
                         [dimension](const Unit& unit) { return unit.dimension == dimension; });
    return units;
}

std::optional<Unit> unit_spelled(Dimension dimension, std::string_view spelling) {
    std::string word = lowercase(spelling);
    std::erase_if(
        word, [](char letter) { return std::string_view(" _()[]|").find(letter) != std::string_view::npos; });
    if (word.empty()) return std::nullopt;
    for (const Unit& unit : units_of(dimension)) {
        if (word == lowercase(unit.name) ||
            unit.other_spellings.find('|' + word + '|') != std::string_view::npos)
            return unit;
    }
    return std::nullopt;
}

std::optional<Unit> unit_in_name(Dimension dimension, std::string_view column) {
    for (auto at = column.find_first_of(" _(["); at != std::string_view::npos;
         at = column.find_first_of(" _([", at + 1)) {
        const auto ending = column.substr(at + 1);
        // These more often number an instrument, and a wrong guess would still give possible values.
        if (ending == "1" || ending == "F" || ending == "f") continue;
        if (const auto unit = unit_spelled(dimension, ending)) return unit;
    }
    return std::nullopt;
}

}  // namespace spinwind::measure
