#pragma once

#include <complex>
#include <span>
#include <vector>

#include "mann/generate/lattice.hpp"
#include "mann/generate/measured_line.hpp"
#include "mann/generate/modes.hpp"

namespace spinwind::mann {

/// The map H from the modes of one plane of constant k1 to their sums on some lines. Between grid points, it
/// is the box's own Fourier series. Values on the lines have the index 3·line + component.
class LineProbes {
public:
    /// The calling thread's own memory. It may start empty.
    struct Scratch {
        Floats rows;
        Modes weights{0};
    };

    LineProbes(const Lattice& lattice, std::span<const MeasuredLine> lines);

    /// H·modes.
    void read(const Modes& modes, std::span<std::complex<double>> values, Scratch& scratch) const;

    /// The lower triangle of H·C·Hᴴ, column by column, for the covariances C of the modes.
    void cross_spectra(const Tensors& covariances, std::span<std::complex<double>> matrix,
                       Scratch& scratch) const;

    /// Adds C·Hᴴ·weights to the modes.
    void spread(const Tensors& covariances, std::span<const std::complex<double>> weights, Modes& modes,
                Scratch& scratch) const;

private:
    std::size_t lines_, width_, height_;
    /// The phases along y: two rows for each line, or pair of lines, with the real and imaginary parts.
    std::vector<float> across_, across_transposed_, pairs_across_;
    /// Those along z, with one row each.
    std::vector<std::complex<float>> upwards_, pairs_upwards_;
};

}  // namespace spinwind::mann
