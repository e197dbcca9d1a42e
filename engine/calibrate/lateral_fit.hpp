#pragma once

#include <array>
#include <span>

#include "engine/simulate/scenario/response_table.hpp"
#include "engine/spinner/sensor.hpp"

namespace spinwind {

struct LateralFit {
    LateralResponse formula;
    std::array<double, 3>
        standard_errors;  ///< Of its amplitude, factor and power. NaN if they cannot be told.
    bool is_at_limit;     ///< One of the three is at a limit of its key in a scenario.
};

/// The formula's deviation at a row of the table.
[[nodiscard]] double fitted_deviation(const LateralResponse& formula, const ResponsePoint& point);

/// The least squares fit among the formulas that a scenario takes. It needs more than three points.
[[nodiscard]] LateralFit fit_lateral_response(std::span<const ResponsePoint> points);

/// The best amplitude for that factor and power.
[[nodiscard]] double best_amplitude(const LateralResponse& shape, std::span<const ResponsePoint> points);

}  // namespace spinwind
