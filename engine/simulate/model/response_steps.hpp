#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/simulate/scenario/period.hpp"

namespace spinwind::kernel {

/// The lateral response at even steps of tan α, so that a sample needs one load and no interpolation. A
/// sample takes the step below or above it at random, and the nearer one more often. On average that is
/// linear interpolation, and the steps are so fine that the mean of a period hardly scatters.
struct ResponseSteps {
    static constexpr double largest_tangent = 8;
    static constexpr std::size_t fewest = 16384, most = 65536;
    /// In m/s: the standard deviation of a period's mean, if all of its samples were at the steepest step. It
    /// is a fifth of what the kernel may differ from the scalar model.
    static constexpr double allowed_scatter = 4e-6;

    std::vector<float> gains;  ///< Their number is a power of two.
    float steps_per_tangent;

    /// The step of tan α = 0, plus a random number from −0.5 to 0.5. Sensor s of sample n takes entry
    /// n + s·`sensor_shift`.
    mann::Floats dither;
    static constexpr std::size_t sensor_shift = mann::widest_vector;
};

/// Nothing if the period is too short, or the response too steep, for the scatter to average out.
[[nodiscard]] std::optional<ResponseSteps> fit_steps(const Operation& operation);

}  // namespace spinwind::kernel
