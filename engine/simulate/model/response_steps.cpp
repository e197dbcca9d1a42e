#include "engine/simulate/model/response_steps.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "mann/simd/threefry.hpp"

namespace spinwind::kernel {
namespace {

std::vector<float> gains_at_steps(const LateralResponse& response, std::size_t count) {
    std::vector<float> gains(count);
    for (std::size_t i = 0; i < count; ++i) {
        const double share = 2 * static_cast<double>(i) / static_cast<double>(count) - 1;
        gains[i] = static_cast<float>(response.gain(std::atan(share * ResponseSteps::largest_tangent)));
    }
    return gains;
}

/// The choice between two steps has a mean variance of a sixth of their difference squared.
double scatter_of_mean(const std::vector<float>& gains, std::size_t samples) {
    float largest_rise = 0;
    for (std::size_t i = 1; i < gains.size(); ++i)
        largest_rise = std::max(largest_rise, std::abs(gains[i] - gains[i - 1]));
    return largest_rise / std::sqrt(6.0 * 3 * static_cast<double>(samples));
}

/// The same for every seed, so that the kernel stays a function of the wind alone.
mann::Floats dither_of(std::size_t steps, std::size_t samples) {
    const double middle = static_cast<double>(steps) / 2;
    mann::Floats dither(mann::padded(samples) + 2 * ResponseSteps::sensor_shift);
    for (std::size_t n = 0; n < dither.size(); n += 4) {
        const auto words = mann::threefry<std::uint64_t>({n, 0, 0, 0}, {});
        for (std::size_t i = 0; i < 4; ++i)
            dither[n + i] = static_cast<float>(middle - 0.5 + static_cast<double>(words[i]) / 0x1p64);
    }
    return dither;
}

}  // namespace

std::optional<ResponseSteps> fit_steps(const Operation& operation) {
    constexpr double lowest_speed = 8;  // below it, the tolerance of the angles is the tighter one
    const double allowed = ResponseSteps::allowed_scatter / std::max(operation.wind_speed, lowest_speed);
    const std::size_t samples = operation.sampling.samples;
    // A longer period gets no coarser steps, because they also round the table's corners.
    const std::size_t counted = std::min<std::size_t>(samples, 6000);
    for (std::size_t count = ResponseSteps::fewest; count <= ResponseSteps::most; count *= 2) {
        auto gains = gains_at_steps(operation.instrument.response, count);
        if (scatter_of_mean(gains, counted) > allowed) continue;
        const double per_tangent = static_cast<double>(count) / 2 / ResponseSteps::largest_tangent;
        return ResponseSteps{std::move(gains), static_cast<float>(per_tangent), dither_of(count, samples)};
    }
    return std::nullopt;
}

}  // namespace spinwind::kernel
