#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace spinwind::measure {

enum class Dimension { none, speed, angle, temperature, pressure, power, share, density, length, rotation };

struct Unit {
    Dimension dimension = Dimension::none;
    std::string_view name;
    std::string_view other_spellings;  ///< In lower case, each between bars.
    double per_standard = 1, offset = 0;

    [[nodiscard]] double to_standard(double value) const { return value / per_standard + offset; }
};

/// The standard one comes first: m/s, degrees, K, Pa, kW, fractions, kg/m³, m and rpm.
[[nodiscard]] std::vector<Unit> units_of(Dimension dimension);

/// In any case, with or without brackets.
[[nodiscard]] std::optional<Unit> unit_spelled(Dimension dimension, std::string_view spelling);

/// The unit that a column's name ends in, as in "temperature_c" or "Power [W]".
[[nodiscard]] std::optional<Unit> unit_in_name(Dimension dimension, std::string_view column);

}  // namespace spinwind::measure
