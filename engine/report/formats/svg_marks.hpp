#pragma once

#include <string>
#include <string_view>

#include "engine/report/formats/axis_ticks.hpp"

namespace spinwind::report {

/// The rectangle that a plot's data fill, in the picture's units.
struct Frame {
    double left, top, right, bottom;
    AxisTicks across, up;

    [[nodiscard]] double x(double value) const { return left + (right - left) * across.share(value); }
    [[nodiscard]] double y(double value) const { return bottom + (top - bottom) * up.share(value); }
};

[[nodiscard]] std::string svg_trace(const Trace& trace, const Frame& frame);

/// The trace's sign in the legend, 20 wide and around this point.
[[nodiscard]] std::string svg_key(const Trace& trace, double x, double y);

/// The cells, and their scale of colours to the right of the frame.
[[nodiscard]] std::string svg_heat_map(const Plot& plot, const Frame& frame);

/// `anchor` is "start", "middle" or "end". `turn` is in degrees, about the anchor.
[[nodiscard]] std::string svg_label(std::string_view text, double x, double y, const char* anchor = "middle",
                                    int turn = 0);

/// Of bars: the least distance between two of them.
[[nodiscard]] double bar_spacing(const Trace& trace);

}  // namespace spinwind::report
