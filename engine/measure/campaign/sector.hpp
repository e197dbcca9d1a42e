#pragma once

#include <cmath>
#include <vector>

namespace spinwind::measure {

/// The same direction in degrees, from 0 up to but not 360.
[[nodiscard]] inline double compass(double direction) {
    if (direction >= 0 && direction < 360) return direction;
    const double turned = direction - 360 * std::floor(direction / 360);
    return turned == 360 ? 0 : turned;
}

/// Clockwise, in degrees.
struct Sector {
    double from = 0, width = 0;
    bool holds_end = true;

    [[nodiscard]] static Sector between(double from, double to) {
        return {compass(from), std::abs(to - from) == 360 ? 360 : compass(compass(to) - compass(from))};
    }
    [[nodiscard]] static Sector around(double centre, double width) {
        return {compass(centre - width / 2), width};
    }

    [[nodiscard]] double to() const { return compass(from + width); }
    [[nodiscard]] bool holds(double direction) const {
        const double turn = compass(direction - from);
        return holds_end ? turn <= width : turn < width;
    }
};

/// The directions that a turbine or obstacle disturbs (Shin and Ko 2019, Eq. 2).
[[nodiscard]] Sector disturbed_sector(double bearing, double distance, double diameter);

/// What lies in none of the sectors.
[[nodiscard]] std::vector<Sector> free_sectors(const std::vector<Sector>& disturbed);

}  // namespace spinwind::measure
