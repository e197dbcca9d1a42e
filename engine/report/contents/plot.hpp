#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace spinwind::report {

enum class Scale {
    linear,
    from_zero,
    logarithmic,
    percent,    ///< From 0 to 100.
    direction,  ///< From 0° to 360°.
    time,       ///< Seconds since 1970.
    names,      ///< The values are indices of the axis's names.
};

/// It has a constructor because GCC may destroy an aggregate within a Plot twice. See
/// tools/double_cleanups.py.
struct Axis {
    Axis(std::string text = "", Scale kind = Scale::linear, std::vector<std::string> tick_names = {})
        : label(std::move(text)), scale(kind), names(std::move(tick_names)) {}

    std::string label;  ///< With the unit.
    Scale scale;
    std::vector<std::string> names;
};

enum class Mark { dots, line, dashed, points, linked_points, band, bars };

/// Okabe and Ito's (2008) colours, which the colour-blind can tell apart, and two greys.
enum class Colour { blue, vermilion, green, purple, orange, sky, yellow, grey, black };

/// A point with a NaN is left out, and breaks a line.
struct Trace {
    std::string name;  ///< For the legend; may be empty.
    Mark mark;
    Colour colour;
    std::vector<double> x, y;
    std::vector<double> low{}, high{};  ///< The ends of error bars, of a band or of bars.
};

/// A value for each name of the x axis, row by row along the y axis.
struct HeatMap {
    std::string label;
    std::vector<double> values;
};

struct Plot {
    std::string title, caption;
    Axis x, y;
    std::vector<Trace> traces{};
    HeatMap map{};
};

/// With error bars of ±`half_widths`.
[[nodiscard]] Trace with_errors(Trace trace, const std::vector<double>& half_widths);

using Signal = std::variant<std::span<const double>, std::span<const float>>;

/// Dots for these rows, without those that would be drawn on top of others.
[[nodiscard]] Trace scatter(std::string name, Colour colour, Signal x, Signal y,
                            std::span<const std::size_t> rows);

}  // namespace spinwind::report
