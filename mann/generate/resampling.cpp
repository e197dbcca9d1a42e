#include "mann/generate/resampling.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "mann/fft/fft.hpp"
#include "mann/simd/floats.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

constexpr std::size_t kernel_reach = 16;  // in periods, to each side
constexpr std::size_t least_resolution = 64;

/// An even function, from 0 to its reach in equal steps.
using Kernel = std::vector<double>;

/// With Blackman's window.
template <class Value>
Kernel windowed(std::size_t resolution, Value value) {
    const std::size_t end = kernel_reach * resolution;
    Kernel kernel(end + 1);
    for (std::size_t i = 0; i < end; ++i) {
        const double cosine = std::cos(std::numbers::pi * static_cast<double>(i) / static_cast<double>(end));
        kernel[i] = value(i) * (0.34 + cosine * (0.5 + 0.16 * cosine));
    }
    return kernel;
}

/// Beyond its ends the series is mirrored through the end point, which keeps its value and its slope there.
double continued(std::span<const double> samples, std::ptrdiff_t index) {
    const std::ptrdiff_t last = std::ssize(samples) - 1;
    if (index >= 0 && index <= last) return samples[index];
    const std::ptrdiff_t end = index < 0 ? 0 : last;
    return 2 * samples[end] - samples[std::clamp<std::ptrdiff_t>(2 * end - index, 0, last)];
}

/// The kernel's weights for the samples around a position, in one row for each of some phases from 0 to 1.
struct Weights {
    std::size_t half;  ///< Of the samples in a row.
    std::size_t phases;
    std::vector<double> rows;

    Weights(const Kernel& kernel, double period)
        : half(static_cast<std::size_t>(std::ceil(kernel_reach * period))),
          phases(static_cast<std::size_t>(
              std::ceil(static_cast<double>(kernel.size() - 1) / kernel_reach / period))) {
        const double per_sample = static_cast<double>(kernel.size() - 1) / (kernel_reach * period);
        rows.reserve((phases + 1) * 2 * half);
        for (std::size_t phase = 0; phase <= phases; ++phase) {
            const double position =
                static_cast<double>(half - 1) + static_cast<double>(phase) / static_cast<double>(phases);
            for (std::size_t i = 0; i < 2 * half; ++i) {
                const double place = std::abs(position - static_cast<double>(i)) * per_sample;
                const auto below = static_cast<std::size_t>(place);
                const double rest = place - static_cast<double>(below);
                rows.push_back(below + 1 < kernel.size()
                                   ? ((1 - rest) * kernel[below] + rest * kernel[below + 1]) / period
                                   : 0);
            }
        }
    }

    [[nodiscard]] double sum(std::size_t phase, const double* samples) const {
        return std::transform_reduce(samples, samples + 2 * half, &rows[phase * 2 * half], 0.0);
    }
};

std::vector<double> convolved(std::span<const double> samples, double step, std::size_t count,
                              const Kernel& kernel, double period) {
    const Weights weights(kernel, period);
    std::vector<double> longer(static_cast<std::size_t>(static_cast<double>(count - 1) * step) +
                               2 * weights.half);
    for (std::ptrdiff_t i = 0; i < std::ssize(longer); ++i)
        longer[i] = continued(samples, i + 1 - static_cast<std::ptrdiff_t>(weights.half));
    std::vector<double> values(count);
    for (std::size_t i = 0; i < count; ++i) {
        if (i % 4096 == 0) check_stop();
        const double position = static_cast<double>(i) * step;
        const auto first = static_cast<std::size_t>(position);
        const double place = (position - static_cast<double>(first)) * static_cast<double>(weights.phases);
        const auto phase = std::min(static_cast<std::size_t>(place), weights.phases - 1);
        const double rest = place - static_cast<double>(phase);
        values[i] = (1 - rest) * weights.sum(phase, &longer[first]);
        if (rest > 0) values[i] += rest * weights.sum(phase + 1, &longer[first]);
    }
    return values;
}

}  // namespace

std::vector<double> resampled(std::span<const double> samples, double step, std::size_t count,
                              double period) {
    static const Kernel sinc = windowed(least_resolution, [](std::size_t i) {
        const double angle = std::numbers::pi * static_cast<double>(i) / least_resolution;
        return i == 0 ? 1 : std::sin(angle) / angle;
    });
    return convolved(samples, step, count, sinc, period);
}

std::vector<double> expected_between(std::span<const double> samples, double step, std::size_t count,
                                     std::span<const double> spectrum) {
    // The samples cannot tell a wave from its aliases, so each gets its share of their summed spectrum.
    constexpr std::size_t span = 4 * kernel_reach;  // in samples: the kernel's period before the window
    const std::size_t resolution =
        std::max(least_resolution, std::bit_ceil(static_cast<std::size_t>(16 * step)));
    const double nyquist_mode = step * span / 2;
    const auto density = [&](std::size_t mode) {
        return spectrum[std::lrint(static_cast<double>(mode * (spectrum.size() - 1)) / nyquist_mode)];
    };
    const auto modes = static_cast<std::size_t>(nyquist_mode) + 1;
    std::array<double, span> of_aliases{};
    for (std::size_t mode = 0; mode < modes; ++mode) {
        of_aliases[mode % span] += density(mode);
        if (mode > 0) of_aliases[(span - mode % span) % span] += density(mode);
    }
    Floats shares(padded(span * resolution + 2));
    for (std::size_t mode = 0; mode < modes; ++mode)
        shares[2 * mode] = static_cast<float>(density(mode) / of_aliases[mode % span] / span);
    Floats values(padded(span * resolution));
    Fft::modes_to_real(span * resolution)(shares.data(), values.data());
    return convolved(samples, 1 / step, count, windowed(resolution, [&](std::size_t i) { return values[i]; }),
                     1);
}

}  // namespace spinwind::mann
