#pragma once

#include <string>
#include <vector>

#include "engine/report/contents/plot.hpp"

namespace spinwind::report {

struct Tick {
    double value;
    std::string label;
};

/// An axis with round ends and ticks that hold its data.
struct AxisTicks {
    double low, high;
    bool logarithmic;
    std::vector<Tick> ticks;

    /// From 0 at `low` to 1 at `high`; not finite for a value that cannot be shown.
    [[nodiscard]] double share(double value) const;
};

/// `values` may hold NaN, or nothing.
[[nodiscard]] AxisTicks ticks_for(const Axis& axis, std::vector<double> values);

}  // namespace spinwind::report
