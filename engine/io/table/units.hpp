#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/io/table/table_header.hpp"

namespace spinwind {

enum class Dimension { none, speed, angle, temperature, pressure, power, share, density, length, rotation };

struct Unit {
    /// What else it takes to turn a value into power.
    enum class Needs { nothing, rated_power, averaging_time };

    Dimension dimension = Dimension::none;
    std::string_view name;
    std::string_view other_spellings;  ///< In lower case and without spaces, each between bars.
    double per_standard = 1, offset = 0;
    Needs needs = Needs::nothing;

    /// A share of rated power gives a fraction, and an energy gives kWh.
    [[nodiscard]] double to_standard(double value) const { return value / per_standard + offset; }
    [[nodiscard]] double from_standard(double value) const { return (value - offset) * per_standard; }
    [[nodiscard]] bool converts() const { return per_standard != 1 || offset != 0; }
    [[nodiscard]] bool is_energy() const { return needs == Needs::averaging_time; }

    /// So that a share of rated power gives kW too.
    [[nodiscard]] Unit with_rated_power(double kilowatts) const {
        if (needs != Needs::rated_power) return *this;
        return {dimension, name, other_spellings, per_standard / kilowatts};
    }
};

/// The standard one comes first: m/s, degrees, K, Pa, kW, fractions, kg/m³, m and rpm.
[[nodiscard]] std::vector<Unit> all_units_of(Dimension dimension);

/// Those of them that need nothing else.
[[nodiscard]] std::vector<Unit> units_of(Dimension dimension);

/// In any case, with or without brackets.
[[nodiscard]] std::optional<Unit> unit_spelled(Dimension dimension, std::string_view spelling);

/// The unit in a column's name, as in "temperature_c", "Power [W]" or "Wind (km/h) at 80 m".
[[nodiscard]] std::optional<Unit> unit_in_name(Dimension dimension, std::string_view column);

/// What a table says of a column's unit.
struct StatedUnit {
    std::optional<Unit> unit;
    std::size_t unknown_line = 0;  ///< Where it names one that is not known, or is of another quantity.
};

/// A row of units goes before the column's name.
[[nodiscard]] StatedUnit unit_of_column(Dimension dimension, const TableHeader& header, std::size_t index);

}  // namespace spinwind
