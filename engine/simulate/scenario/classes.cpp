#include "engine/simulate/scenario/classes.hpp"

#include <algorithm>
#include <functional>

#include "engine/core/error.hpp"

namespace spinwind {

Condition ClassRanges::at(double wind_speed, const std::array<double, 3>& fractions) const {
    const Range intensity{turbulence_intensity.low,
                          turbulence_intensity.high + turbulence_speed / wind_speed};
    return {intensity.at(fractions[0]), inclination.at(fractions[1]), yaw.at(fractions[2])};
}

OperatingClass standard_class(const std::string& name) {
    const auto within = [](double angle_deg) { return Range{-radians(angle_deg), radians(angle_deg)}; };
    // C and D differ from A and B only in air temperature, which drops out of a time-of-flight speed (Eq.
    // 18).
    if (name == "A" || name == "C") return {name, {{0.03, 0.12}, 0.48, within(3), within(5)}};
    ensure(name == "B" || name == "D", "the class is a standard one");
    return {name, {{0.03, 0.12}, 0.96, within(15), within(10)}};
}

std::array<double, 3> Levels::fractions(std::size_t index) const {
    const auto fraction = [](std::size_t level, std::size_t levels) {
        return levels > 1 ? static_cast<double>(level % levels) / static_cast<double>(levels - 1) : 0;
    };
    return {fraction(index / yaw / inclination, turbulence), fraction(index / yaw, inclination),
            fraction(index, yaw)};
}

ClassSpeeds class_speeds(std::span<const double> wind_speeds) {
    constexpr double lowest = 4;
    constexpr double highest = 16;
    constexpr double step = 1;
    constexpr double rounding = 1e-9;
    auto first = std::ranges::lower_bound(wind_speeds, lowest - rounding);
    auto end = std::ranges::upper_bound(wind_speeds, highest + rounding);
    if (first >= end) return {0, wind_speeds.size(), true};
    const auto are_near = [](double lower, double upper) { return upper - lower <= step + rounding; };
    if (*first > lowest + rounding && first != wind_speeds.begin() && are_near(first[-1], *first)) --first;
    if (end[-1] < highest - rounding && end != wind_speeds.end() && are_near(end[-1], *end)) ++end;
    const bool covered = *first <= lowest + rounding && end[-1] >= highest - rounding &&
                         std::adjacent_find(first, end, std::not_fn(are_near)) == end;
    return {static_cast<std::size_t>(first - wind_speeds.begin()),
            static_cast<std::size_t>(end - wind_speeds.begin()), !covered};
}

}  // namespace spinwind
