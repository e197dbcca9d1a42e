#pragma once

#include <array>
#include <cstddef>
#include <spinwind/mann.hpp>

namespace spinwind::mann {

inline constexpr std::size_t max_axis_points = std::size_t{1} << 26;

/// Throws std::invalid_argument, with the cause, unless the model can be sampled on the grid.
void validate(const Model& model, const Grid& grid);

/// In floating point, as the product may overflow an integer.
[[nodiscard]] inline double point_count(const std::array<std::size_t, 3>& points) {
    return static_cast<double>(points[0]) * static_cast<double>(points[1]) * static_cast<double>(points[2]);
}

/// The wavenumbers of the periodic box that is transformed, in units of 1/L.
struct Lattice {
    std::array<std::size_t, 3> points{};
    std::array<double, 3> step{};

    Lattice(const Model& model, const Grid& grid, const BoxOptions& options);

    [[nodiscard]] double nyquist(std::size_t axis) const {
        return static_cast<double>(points[axis]) * step[axis] / 2;
    }
    /// In the order of a transform: zero, the positive ones, then the negative ones.
    [[nodiscard]] double wavenumber(std::size_t axis, std::size_t index) const {
        const auto wraps = 2 * index > points[axis] ? points[axis] : 0;
        return (static_cast<double>(index) - static_cast<double>(wraps)) * step[axis];
    }
    [[nodiscard]] bool is_nyquist(std::size_t axis, std::size_t index) const {
        return 2 * index == points[axis];
    }

    /// Those with k1 ≥ 0; the others are their mirror images.
    [[nodiscard]] std::size_t planes() const { return points[0] / 2 + 1; }
    /// The tensor is singular at k1 = 0, so the first plane stands in the middle of its half cell.
    [[nodiscard]] double k1(std::size_t plane) const {
        return plane == 0 ? step[0] / 4 : wavenumber(0, plane);
    }
    /// Whether the plane is its own mirror image, and so has real values.
    [[nodiscard]] bool is_real(std::size_t plane) const { return plane == 0 || is_nyquist(0, plane); }
};

}  // namespace spinwind::mann
