#include "engine/simulate/scenario/knots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

/// A table is held beyond its ends, so it may bend there too.
bool bends_at(const Curve& table, std::size_t knot) {
    const auto slope_below = [&table](std::size_t i) {
        return i == 0 || i == table.x.size() ? 0
                                             : (table.y[i] - table.y[i - 1]) / (table.x[i] - table.x[i - 1]);
    };
    return std::abs(slope_below(knot + 1) - slope_below(knot)) > 1e-12;
}

bool lies_between(const std::vector<double>& speeds, double knot) {
    return knot > speeds.front() && knot < speeds.back() &&
           std::ranges::none_of(speeds, [knot](double speed) { return std::abs(speed - knot) < 1e-9; });
}

}  // namespace

void warn_of_skipped_knots(const Scenario& scenario, Monitor& monitor) {
    for (const auto& [key, table] : {std::pair("rotor_rpm", &scenario.turbine.rotor_speed),
                                     std::pair("tilt_increase_deg", &scenario.turbine.tilt_increase)}) {
        std::vector<double> skipped;
        for (std::size_t knot = 0; knot < table->x.size(); ++knot) {
            if (lies_between(scenario.wind_speeds, table->x[knot]) && bends_at(*table, knot))
                skipped.push_back(table->x[knot]);
        }
        if (skipped.empty()) continue;
        monitor.warning(
            fmt::format("the table turbine.{0} has a point at {1} m/s, between two simulated wind speeds. "
                        "The largest deviation often lies at such a point, so the class index may be too "
                        "low. Add {1} to wind_speeds_m_s.",
                        key, joined_numbers(skipped, ", ")));
    }
}

}  // namespace spinwind
