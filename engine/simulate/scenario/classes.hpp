#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "engine/simulate/scenario/period.hpp"

namespace spinwind {

struct Range {
    double low = 0, high = 0;

    /// From `low` at 0 to `high` at 1.
    [[nodiscard]] double at(double fraction) const { return low * (1 - fraction) + high * fraction; }
    bool operator==(const Range&) const = default;
};

/// The operating conditions that a class spans.
struct ClassRanges {
    Range turbulence_intensity;
    double turbulence_speed = 0;  ///< Over the wind speed, it adds to the highest turbulence intensity.
    Range inclination, yaw;

    /// The condition at these fractions of the three ranges.
    [[nodiscard]] Condition at(double wind_speed, const std::array<double, 3>& fractions) const;
    bool operator==(const ClassRanges&) const = default;
};

struct OperatingClass {
    std::string name;
    ClassRanges ranges;
};

/// Class A, B, C or D (Pedersen and Gómez Arranz 2018, Table 2).
[[nodiscard]] OperatingClass standard_class(const std::string& name);

/// How many evenly spaced values of each range are simulated, both ends included.
struct Levels {
    std::size_t turbulence = 0, inclination = 0, yaw = 0;

    [[nodiscard]] std::size_t count() const { return turbulence * inclination * yaw; }
    /// For `ClassRanges::at`. Yaw changes fastest with the index.
    [[nodiscard]] std::array<double, 3> fractions(std::size_t index) const;
};

/// Which of the rising wind speeds a class index is taken over.
struct ClassSpeeds {
    std::size_t begin, end;
    bool partial;  ///< They do not cover 4 to 16 m/s in steps of at most 1 m/s.
};

/// Those from 4 to 16 m/s, with a near neighbour for an end that is not among them; all, if that leaves none.
[[nodiscard]] ClassSpeeds class_speeds(std::span<const double> wind_speeds);

}  // namespace spinwind
