#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/uncertainty/sorted_runs.hpp"
#include "engine/uncertainty/surface/draw_kernel.hpp"
#include "engine/uncertainty/unit_points.hpp"

namespace spinwind {

/// Draws trials on a surface, on all threads. A trial has the same point as `UnitPoints::take` gives it.
class SurfaceSampler {
public:
    SurfaceSampler(const Surface& surface, std::int64_t instruction_set)
        : recipe_(surface), kernel_(draws::kernel_for(instruction_set)) {}

    /// Fills `values` with the trials of one batch, sorted in runs. `values` must outlive them.
    [[nodiscard]] std::vector<SortedRun> draw_sorted(const UnitPoints& points, std::size_t batch,
                                                     std::span<double> values) const;

    /// The rows that `sobol_indices` needs, for a batch of points that hold the coordinates of A and B in
    /// turn. Each group is a list of coordinates.
    [[nodiscard]] std::vector<double> sensitivity_rows(
        const UnitPoints& points, const std::vector<std::vector<std::size_t>>& groups) const;

private:
    /// Trials within one section, from a whole number of blocks after its start.
    struct Stretch {
        std::size_t section_start, first, count;
    };
    class PointBlocks;

    [[nodiscard]] static std::vector<Stretch> stretches_of(std::size_t batch_size, std::size_t batch);
    void draw_stretch(const PointBlocks& blocks, const Stretch& stretch, std::span<double> values) const;

    draws::Recipe recipe_;
    draws::Kernel kernel_;
};

}  // namespace spinwind
