#include "engine/measure/campaign/sector.hpp"

#include <algorithm>

#include "engine/core/angle.hpp"

namespace spinwind::measure {

Sector disturbed_sector(double bearing, double distance, double diameter) {
    return Sector::around(bearing, 1.3 * degrees(std::atan(2.5 * diameter / distance + 0.15)) + 10);
}

std::vector<Sector> free_sectors(const std::vector<Sector>& disturbed) {
    std::vector<Sector> free;
    for (const Sector& sector : disturbed) {
        Sector gap{sector.to(), 360};
        const auto covers_start = [&gap](const Sector& other) {
            return other.holds(compass(gap.from + 1e-9));
        };
        if (std::ranges::any_of(disturbed, covers_start) ||
            std::ranges::count(free, gap.from, &Sector::from) > 0)
            continue;
        for (const Sector& other : disturbed) gap.width = std::min(gap.width, compass(other.from - gap.from));
        free.push_back(gap);
    }
    std::ranges::sort(free, {}, &Sector::from);
    return free;
}

}  // namespace spinwind::measure
