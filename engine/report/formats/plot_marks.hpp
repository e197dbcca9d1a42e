#pragma once

#include "engine/report/formats/axis_ticks.hpp"
#include "engine/report/formats/drawing.hpp"

namespace spinwind::report {

/// The rectangle that a plot's data fill, in the picture's units.
struct Frame {
    double left, top, right, bottom;
    AxisTicks across, up;

    [[nodiscard]] double x(double value) const { return left + (right - left) * across.share(value); }
    [[nodiscard]] double y(double value) const { return bottom + (top - bottom) * up.share(value); }
};

void draw_trace(const Trace& trace, const Frame& frame, Drawing& drawing);

/// The trace's sign in the legend, 20 wide and around this point.
void draw_key(const Trace& trace, double x, double y, Drawing& drawing);

/// The cells, and their scale of colours to the right of the frame.
void draw_heat_map(const Plot& plot, const Frame& frame, Drawing& drawing);

/// Of bars: the least distance between two of them.
[[nodiscard]] double bar_spacing(const Trace& trace);

}  // namespace spinwind::report
