#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "mann/fft/long_transform.hpp"
#include "mann/generate/constraints.hpp"
#include "mann/generate/modes.hpp"
#include "mann/generate/stencil.hpp"

namespace spinwind::mann {

/// Boxes with a cross-section. Each plane of constant k1 is drawn and transformed in y and z while it is in
/// the cache, and goes straight to its place in the box, which is then transformed along x in place.
class VolumeGenerator {
public:
    VolumeGenerator(const Model& model, const Grid& grid, const BoxOptions& options,
                    std::vector<MeasuredLine> lines);

    /// Null for free boxes.
    [[nodiscard]] const Constraints* constraints() const { return constraints_ ? &*constraints_ : nullptr; }

    /// The floats that each component needs while it is made.
    [[nodiscard]] std::size_t floats() const { return lattice_.points[0] * pitch_; }

    /// Leaves the box at the start of each component's floats.
    void generate(std::uint64_t seed, const std::array<float*, 3>& components) const;

private:
    void store_plane(std::size_t plane, Floats& modes, Floats& scratch, float* component) const;

    Grid grid_;
    Lattice lattice_;
    std::size_t pitch_;  ///< The points of a cross-section, made even because they are transformed in pairs.
    float amplitude_;
    Stencil stencil_;
    Fft along_y_, along_z_;
    LongTransform along_x_;
    std::optional<Constraints> constraints_;
};

/// An upper estimate of the memory that a Generator takes with this many threads.
[[nodiscard]] double generator_bytes(const Model& model, const Grid& grid, const BoxOptions& options,
                                     int threads);

}  // namespace spinwind::mann
