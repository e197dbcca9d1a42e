#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/uncertainty/surface/surface.hpp"

namespace spinwind {

/// Trials of a model.
struct KnownTrials {
    std::vector<double> points;  ///< One after another.
    std::vector<double> values;

    [[nodiscard]] std::span<const double> point(std::size_t trial) const {
        const std::size_t dimensions = points.size() / values.size();
        return std::span(points).subspan(trial * dimensions, dimensions);
    }
};

/// By least squares, and with no additions or residuals. Terms that the trials cannot tell apart share their
/// part.
[[nodiscard]] Surface fit_surface(Basis basis, const KnownTrials& trials);

/// Each trial's value less the surface, without additions and residuals.
[[nodiscard]] std::vector<double> misses_of(const Surface& surface, const KnownTrials& trials);

}  // namespace spinwind
