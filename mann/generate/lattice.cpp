#include "mann/generate/lattice.hpp"

#include <fmt/format.h>

#include <numbers>
#include <stdexcept>

#include "mann/model/spectra.hpp"

namespace spinwind::mann {

void validate(const Model& model, const Grid& grid) {
    validate(model);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t points = grid.points[axis];
        const std::size_t fewest = axis == 0 ? 2 : 1;
        if (points < fewest || points > max_axis_points) {
            throw std::invalid_argument(fmt::format("the grid has {} points along {}, but needs {} to {}.",
                                                    points, "xyz"[axis], fewest, max_axis_points));
        }
        // Beyond these the tensor leaves the range of single precision.
        const double cell = grid.spacing[axis] / model.length_scale;
        if (cell >= 1e-5 && cell * static_cast<double>(points) <= 1e6) continue;
        throw std::invalid_argument(fmt::format(
            "{} points {} m apart along {} do not suit a length scale of {} m. The spacing must be "
            "at least 1e-5 length scales, and the box at most 1e6. Check the units.",
            points, grid.spacing[axis], "xyz"[axis], model.length_scale));
    }
    if (point_count({1, grid.points[1], grid.points[2]}) > max_axis_points) {
        throw std::invalid_argument(fmt::format(
            "a cross-section may have at most {} points. Use fewer points along y or z.", max_axis_points));
    }
}

Lattice::Lattice(const Model& model, const Grid& grid, const BoxOptions& options) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        points[axis] = grid.points[axis] * (options.periodic[axis] || grid.points[axis] == 1 ? 1 : 2);
        step[axis] = 2 * std::numbers::pi * model.length_scale /
                     (static_cast<double>(points[axis]) * grid.spacing[axis]);
    }
}

}  // namespace spinwind::mann
