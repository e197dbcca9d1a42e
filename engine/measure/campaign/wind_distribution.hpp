#pragma once

#include <cmath>

#include "engine/core/angle.hpp"
#include "engine/core/statistics.hpp"

namespace spinwind::measure {

/// Of a year's ten-minute wind speeds: Rayleigh's with this mean, or Weibull's if it has a shape.
struct WindDistribution {
    double mean = 0;
    double scale = no_value, shape = no_value;

    [[nodiscard]] static WindDistribution weibull(double scale, double shape) {
        return {scale * std::tgamma(1 + 1 / shape), scale, shape};
    }

    [[nodiscard]] bool is_weibull() const { return !std::isnan(shape); }

    /// The probability of more wind than this.
    [[nodiscard]] double share_above(double speed) const {
        if (speed <= 0) return 1;
        return std::exp(is_weibull() ? -std::pow(speed / scale, shape) : -pi / 4 * square(speed / mean));
    }
};

}  // namespace spinwind::measure
