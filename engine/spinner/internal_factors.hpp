#pragma once

#include <array>

#include "engine/spinner/wind.hpp"

namespace spinwind {

/// How each sensor's own k1 and k2 differ from the spinner's (DTU Wind Energy E-0040, section 2.3).
struct InternalFactors {
    std::array<double, 3> f1{1, 1, 1}, f2{1, 1, 1};

    /// What these sensors read where like ones would read `ideal`.
    [[nodiscard]] PathSpeeds distorted(const PathSpeeds& ideal) const {
        const double mean = (ideal[0] + ideal[1] + ideal[2]) / 3;
        PathSpeeds speeds{};
        for (std::size_t i = 0; i < 3; ++i) speeds[i] = f1[i] * mean + f2[i] * (ideal[i] - mean);
        return speeds;
    }

    /// The exact inverse, where the report takes one step of an iteration. The mean follows from the three
    /// departures from it adding up to zero.
    [[nodiscard]] PathSpeeds corrected(const PathSpeeds& measured) const {
        const double mean = (measured[0] / f2[0] + measured[1] / f2[1] + measured[2] / f2[2]) /
                            (f1[0] / f2[0] + f1[1] / f2[1] + f1[2] / f2[2]);
        PathSpeeds speeds{};
        for (std::size_t i = 0; i < 3; ++i) speeds[i] = mean + (measured[i] - f1[i] * mean) / f2[i];
        return speeds;
    }
};

}  // namespace spinwind
