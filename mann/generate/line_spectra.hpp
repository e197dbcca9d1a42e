#pragma once

#include <complex>
#include <span>
#include <vector>

#include "mann/generate/line_probes.hpp"
#include "mann/generate/stencil.hpp"

namespace spinwind::mann {

/// The cross-spectral matrix S between some lines of a box, for each plane of constant k1, as its Cholesky
/// factor. Rows and columns have the index 3·line + component, and the units are those of the stencil.
class LineSpectra {
public:
    LineSpectra(const Lattice& lattice, const Stencil& stencil, const LineProbes& probes, std::size_t lines);

    [[nodiscard]] static double bytes(const Lattice& lattice, std::size_t lines);

    /// A row of the factor, up to and with the diagonal.
    [[nodiscard]] std::span<const std::complex<float>> factor_row(std::size_t plane, std::size_t row) const {
        return {&factors_[plane * triangle(size_) + triangle(row)], row + 1};
    }

    /// The real part of an entry of S.
    [[nodiscard]] double cospectrum(std::size_t plane, std::size_t row, std::size_t column) const;

    /// Replaces `values` by S⁻¹·values. Returns by about how much S times that may miss the values, as S is
    /// only known in single precision.
    double solve(std::size_t plane, std::span<std::complex<double>> values) const;

private:
    [[nodiscard]] static std::size_t triangle(std::size_t rows) { return rows * (rows + 1) / 2; }

    std::size_t size_;
    std::vector<std::complex<float>> factors_;
    std::vector<double> rounding_;  ///< By plane: the uncertainty of the entries of S.
};

/// Σ row[i]·values[i] over all of `row`.
[[nodiscard]] std::complex<double> row_product(std::span<const std::complex<float>> row,
                                               const std::complex<double>* values);

}  // namespace spinwind::mann
