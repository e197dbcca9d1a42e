#include "mann/generate/constraints.hpp"

#include <algorithm>
#include <numbers>

namespace spinwind::mann {
namespace {

/// In m/s, for one mode of a line. The errors of thousands of modes then add up to less than 1e-5 m/s.
constexpr double mode_tolerance = 1e-7;

/// Most planes take one pass. The longest waves of neighbouring lines are nearly alike, and take more.
constexpr int most_passes = 30;

}  // namespace

Constraints::Constraints(std::vector<MeasuredLine> lines, const Lattice& lattice, const Stencil& stencil,
                         std::size_t planes, double amplitude)
    : lines_(std::move(lines)),
      lattice_(lattice),
      amplitude_(amplitude),
      probes_(lattice, lines_),
      spectra_(lattice, stencil, probes_, lines_.size()),
      completion_(lattice, planes, amplitude) {
    if (std::ranges::all_of(lines_, [this](const MeasuredLine& line) { return completion_.is_whole(line); }))
        whole_targets_ = targets(0);
}

double Constraints::bytes(const Lattice& lattice, std::size_t lines) {
    constexpr double per_line_and_plane = 100;  // the measured values, the targets and their whitened form
    return LineSpectra::bytes(lattice, lines) +
           per_line_and_plane * static_cast<double>(lines * lattice.points[0]);
}

std::shared_ptr<const LineModes> Constraints::targets(std::uint64_t seed) const {
    if (whole_targets_) return whole_targets_;
    return std::make_shared<const LineModes>(completion_.complete(lines_, spectra_, seed));
}

void Constraints::apply(std::size_t plane, const LineModes& targets, const Tensors& covariances, Modes& modes,
                        Scratch& scratch) const {
    LineModes& weights = scratch.weights;
    weights.resize(3 * lines_.size());
    const auto wanted = std::span(targets).subspan(plane * weights.size(), weights.size());
    for (int pass = 0; pass < most_passes; ++pass) {
        probes_.read(modes, weights, scratch.probes);
        for (std::size_t i = 0; i < weights.size(); ++i) {
            // A real plane keeps √2 times the real part of its modes.
            weights[i] = lattice_.is_real(plane) ? wanted[i].real() / std::numbers::sqrt2 - weights[i].real()
                                                 : wanted[i] - weights[i];
        }
        const double miss = spectra_.solve(plane, weights);
        probes_.spread(covariances, weights, modes, scratch.probes);
        if (amplitude_ * miss < mode_tolerance) return;
    }
}

double Constraints::covariance(std::size_t plane, std::size_t component, std::size_t line,
                               std::size_t other) const {
    return (lattice_.is_real(plane) ? 1 : 2) * amplitude_ * amplitude_ *
           spectra_.cospectrum(plane, 3 * line + component, 3 * other + component);
}

}  // namespace spinwind::mann
