#include "mann/box/mean_profile.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

/// A value for each line along x, with z running fastest.
using CrossSection = std::vector<double>;

/// The mean of each line, and then the real and imaginary part of its three longest waves.
using LongWaves = std::array<CrossSection, 7>;

LongWaves long_waves(std::span<const float> values, std::size_t planes) {
    const std::size_t lines = values.size() / planes;
    LongWaves waves;
    waves.fill(CrossSection(lines));
    for (std::size_t x = 0; x < planes; ++x) {
        const auto plane = values.subspan(x * lines, lines);
        for (std::size_t part = 0; part < waves.size(); ++part) {
            const std::size_t mode = (part + 1) / 2;
            const double phase =
                2 * std::numbers::pi * static_cast<double>(mode * x) / static_cast<double>(planes);
            const double weight =
                (part % 2 == 0 ? std::cos(phase) : std::sin(phase)) / static_cast<double>(planes);
            for (std::size_t line = 0; line < lines; ++line) waves[part][line] += weight * plane[line];
        }
    }
    return waves;
}

double mean_of(const CrossSection& values) {
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

double covariance(const CrossSection& one, const CrossSection& other) {
    const double centre = mean_of(one);
    const double other_centre = mean_of(other);
    double sum = 0;
    for (std::size_t i = 0; i < one.size(); ++i) sum += (one[i] - centre) * (other[i] - other_centre);
    return sum / static_cast<double>(one.size());
}

CrossSection minus(CrossSection values, const CrossSection& others) {
    std::ranges::transform(values, others, values.begin(), std::minus());
    return values;
}

/// Each value becomes the mean at its height.
CrossSection vertical_part(const CrossSection& values, std::size_t heights) {
    const double share = static_cast<double>(heights) / static_cast<double>(values.size());
    CrossSection means(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) means[i % heights] += share * values[i];
    for (std::size_t i = heights; i < values.size(); ++i) means[i] = means[i % heights];
    return means;
}

CrossSection lateral_part(const CrossSection& values, std::size_t heights) {
    return minus(values, vertical_part(values, heights));
}

/// The spectrum of turbulence is flat at its longest waves, so its line means are about as strong as those.
bool stands_out(const LongWaves& waves, CrossSection (*part_of)(const CrossSection&, std::size_t),
                std::size_t heights, double variance) {
    constexpr double least_ratio = 8;
    constexpr double least_share_of_variance = 0.01;
    const auto strength = [&](const CrossSection& values) {
        const auto part = part_of(values, heights);
        return covariance(part, part);
    };
    double of_longest_waves = 0;
    for (std::size_t part = 1; part < waves.size(); ++part) of_longest_waves += strength(waves[part]) / 3;
    return strength(waves[0]) > std::max(least_ratio * of_longest_waves, least_share_of_variance * variance);
}

/// Of u, v and w.
using LineMeans = std::array<CrossSection, 3>;

/// The stresses of the box if its lines had other means.
Stresses with_other_means(const Stresses& whole, const LineMeans& means, const LineMeans& others) {
    const auto lost = [&](std::size_t i, std::size_t j) {
        return covariance(means[i], means[j]) - covariance(others[i], others[j]);
    };
    return {std::max(0.0, whole.uu - lost(0, 0)), std::max(0.0, whole.vv - lost(1, 1)),
            std::max(0.0, whole.ww - lost(2, 2)), whole.uw - lost(0, 2)};
}

}  // namespace

BoxTurbulence without_mean_profile(const Box& box, const Stresses& whole, bool has_mean_wind) {
    // Nine length scales of IEC 61400-1. In a shorter box the spectrum is not flat at its longest waves.
    constexpr double least_length = 300;
    const std::size_t planes = box.grid.points[0];
    const std::size_t heights = box.grid.points[2];
    const bool is_long = planes >= 8 && static_cast<double>(planes) * box.grid.spacing[0] >= least_length;
    const std::array variances{whole.uu, whole.vv, whole.ww};

    BoxTurbulence turbulence;
    LineMeans means;
    LineMeans turbulent;
    LineMeans surely_turbulent;
    parallel_for(3, [&](std::size_t i) {
        const LongWaves waves = long_waves(box.components[i], planes);
        surely_turbulent[i] = turbulent[i] = means[i] = waves[0];
        for (const auto part_of : {vertical_part, lateral_part}) {
            const bool is_mean_wind = has_mean_wind && part_of == vertical_part;
            if (!is_mean_wind && !stands_out(waves, part_of, heights, variances[i])) continue;
            surely_turbulent[i] = minus(surely_turbulent[i], part_of(means[i], heights));
            if (!is_mean_wind && !is_long) continue;
            turbulent[i] = minus(turbulent[i], part_of(means[i], heights));
            turbulence.without_profile[i] = true;
        }
    });
    turbulence.stresses = with_other_means(whole, means, turbulent);
    if (surely_turbulent != turbulent)
        turbulence.without_doubtful_profile = with_other_means(whole, means, surely_turbulent);
    return turbulence;
}

}  // namespace spinwind::mann
