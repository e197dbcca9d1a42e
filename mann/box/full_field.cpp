#include "mann/box/full_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>

#include "mann/generate/lattice.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

void remove_mean_profile(std::vector<float>& u, std::size_t heights) {
    std::vector<double> sums(heights);
    for (std::size_t i = 0; i < u.size(); ++i) sums[i % heights] += u[i];
    const double share = static_cast<double>(heights) / static_cast<double>(u.size());
    for (std::size_t i = 0; i < u.size(); ++i) u[i] -= static_cast<float>(share * sums[i % heights]);
}

}  // namespace

std::vector<float> RotorFrame::mean_speeds(const Grid& grid) const {
    std::vector<float> speeds(grid.points[2]);
    for (std::size_t z = 0; z < speeds.size(); ++z) {
        const double height = bottom_height(grid) + static_cast<double>(z) * grid.spacing[2];
        speeds[z] = static_cast<float>(wind_speed * std::pow(height / hub_height, shear_exponent));
    }
    return speeds;
}

double usable_duration(const Grid& grid, double wind_speed) {
    return std::max(0.0, RotorFrame::extent(grid, 0) - RotorFrame::extent(grid, 1)) / wind_speed;
}

std::array<double, 2> value_range(const Box& box, const std::vector<float>& mean_speeds,
                                  std::size_t component) {
    check_stop();
    float low = 0;
    float high = 0;
    for (const float value : box.components[component]) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
    if (component > 0) return {low, high};
    return {low + std::ranges::min(mean_speeds), high + std::ranges::max(mean_speeds)};
}

void write_steps(const Box& box, const std::vector<float>& mean_speeds, const StoredScales& scales,
                 const ByteSink& write) {
    const auto [nx, ny, nz] = box.grid.points;
    const std::vector<float> no_mean(nz);
    std::vector<std::int16_t> stored;
    for (std::size_t x = nx; x-- > 0;) {
        stored.resize(stored.size() + 3 * ny * nz);
        const auto plane = std::span(stored).last(3 * ny * nz);
        for (std::size_t i = 0; i < 3; ++i) {
            const auto [slope, offset] = scales[i];
            const std::vector<float>& means = i == 0 ? mean_speeds : no_mean;
            for (std::size_t y = 0; y < ny; ++y) {
                const auto values = box.components[i].subspan((x * ny + y) * nz, nz);
                for (std::size_t z = 0; z < nz; ++z)
                    plane[3 * (z * ny + y) + i] =
                        static_cast<std::int16_t>(std::lrint(slope * (values[z] + means[z]) + offset));
            }
        }
        if (stored.size() < (1 << 18) && x > 0) continue;
        write(bytes_of(stored.data(), stored.size()));
        stored.clear();
    }
}

std::array<std::vector<float>, 3> read_steps(std::string_view file, const Grid& grid,
                                             const StepLayout& layout, const StoredScales& scales) {
    const auto [nx, ny, nz] = grid.points;
    const std::size_t per_step = ny * nz + layout.extra_points;
    const double length =
        static_cast<double>(layout.start) + 3 * sizeof(std::int16_t) * point_count({nx, per_step, 1});
    if (length != static_cast<double>(file.size())) {
        throw std::invalid_argument(
            fmt::format("the file has {} bytes, but its grid of {}×{}×{} needs {:.0f}. It may be cut off.",
                        file.size(), nx, ny, nz, length));
    }
    std::array<std::vector<float>, 3> components;
    for (std::size_t i = 0; i < 3; ++i) {
        const auto [slope, offset] = scales[i];
        components[i].reserve(nx * ny * nz);
        for (std::size_t x = 0; x < nx; ++x) {
            check_stop();
            for (std::size_t point = 0; point < ny * nz; ++point) {
                const std::size_t y = layout.is_y_falling ? ny - 1 - point / nz : point / nz;
                const std::size_t index = 3 * ((nx - 1 - x) * per_step + point % nz * ny + y) + i;
                const float stored =
                    value_at<std::int16_t>(file, layout.start + sizeof(std::int16_t) * index);
                components[i].push_back((stored - offset) / slope);
            }
        }
    }
    remove_mean_profile(components[0], nz);
    return components;
}

}  // namespace spinwind::mann
