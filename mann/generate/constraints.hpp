#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "mann/generate/line_targets.hpp"

namespace spinwind::mann {

/// Makes a box pass through measured lines. The box is periodic in x, so each plane of constant k1 stands
/// alone: its modes get C·Hᴴ·S⁻¹·(measured − H·modes) more. C is the modes' own
/// covariance and S = H·C·Hᴴ, so the lines are met, and the result is still a sample of the model.
class Constraints {
public:
    /// The calling thread's own memory. It may start empty.
    struct Scratch {
        LineProbes::Scratch probes;
        LineModes weights;
    };

    /// `amplitude` turns the units of the stencil into m/s. The box has `planes` along x.
    Constraints(std::vector<MeasuredLine> lines, const Lattice& lattice, const Stencil& stencil,
                std::size_t planes, double amplitude);

    [[nodiscard]] static double bytes(const Lattice& lattice, std::size_t lines);

    /// What the lines of this seed's box must be.
    [[nodiscard]] std::shared_ptr<const LineModes> targets(std::uint64_t seed) const;

    void apply(std::size_t plane, const LineModes& targets, const Tensors& covariances, Modes& modes,
               Scratch& scratch) const;

    [[nodiscard]] const Lattice& lattice() const { return lattice_; }
    [[nodiscard]] const std::vector<MeasuredLine>& lines() const { return lines_; }

    /// What a plane and its mirror image add to the covariance of a component on two lines of a free box, in
    /// m²/s².
    [[nodiscard]] double covariance(std::size_t plane, std::size_t component, std::size_t line,
                                    std::size_t other) const;

private:
    std::vector<MeasuredLine> lines_;
    Lattice lattice_;
    double amplitude_;
    LineProbes probes_;
    LineSpectra spectra_;
    LineTargets completion_;
    std::shared_ptr<const LineModes> whole_targets_;  ///< Null if they depend on the seed.
};

}  // namespace spinwind::mann
