#include "mann/generate/line_spectra.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

/// S is summed in single precision. With this share more on its diagonal it is positive in spite of that.
constexpr double least_margin = 1e-6;

/// Returns the margin that it took.
double factorise(Eigen::MatrixXcd& spectra, Eigen::LLT<Eigen::MatrixXcd>& cholesky) {
    const double floor =
        1e-12 * spectra.diagonal().real().maxCoeff() + 1e-60;  // a component may have nothing
    for (int attempt = 0; attempt < 6; ++attempt) {
        const double margin = least_margin * std::pow(10, attempt);
        for (auto& variance : spectra.diagonal()) variance = variance.real() * (1 + margin) + floor;
        if (cholesky.compute(spectra).info() == Eigen::Success) return margin;
    }
    throw std::logic_error("internal error: the cross-spectra of the lines are not positive.");
}

}  // namespace

std::complex<double> row_product(std::span<const std::complex<float>> row,
                                 const std::complex<double>* values) {
    double real = 0;
    double imaginary = 0;
    for (std::size_t i = 0; i < row.size(); ++i) {
        real += row[i].real() * values[i].real() - row[i].imag() * values[i].imag();
        imaginary += row[i].real() * values[i].imag() + row[i].imag() * values[i].real();
    }
    return {real, imaginary};
}

LineSpectra::LineSpectra(const Lattice& lattice, const Stencil& stencil, const LineProbes& probes,
                         std::size_t lines)
    : size_(3 * lines), factors_(lattice.planes() * triangle(size_)), rounding_(lattice.planes()) {
    constexpr std::size_t grain = 32;  // planes that share their buffers
    parallel_ranges(lattice.planes(), grain, [&](std::size_t first, std::size_t end) {
        const auto size = static_cast<Eigen::Index>(size_);
        Tensors covariances(lattice.points[1] * lattice.points[2]);
        Tensors tensor_scratch;
        LineProbes::Scratch scratch;
        Eigen::MatrixXcd spectra = Eigen::MatrixXcd::Zero(size, size);
        Eigen::LLT<Eigen::MatrixXcd> cholesky(size);
        for (std::size_t plane = first; plane < end; ++plane) {
            check_stop();
            stencil.fill(plane, covariances, tensor_scratch);
            probes.cross_spectra(covariances, {spectra.data(), size_ * size_}, scratch);
            if (lattice.is_real(plane)) spectra.imag().setZero();
            const double margin = factorise(spectra, cholesky);
            rounding_[plane] = 2 * margin * spectra.diagonal().real().maxCoeff();
            auto* stored = &factors_[plane * triangle(size_)];
            for (Eigen::Index row = 0; row < size; ++row) {
                for (Eigen::Index column = 0; column <= row; ++column)
                    *stored++ = std::complex<float>(cholesky.matrixLLT()(row, column));
            }
        }
    });
}

double LineSpectra::bytes(const Lattice& lattice, std::size_t lines) {
    return static_cast<double>(lattice.planes() * triangle(3 * lines) * sizeof(std::complex<float>));
}

double LineSpectra::cospectrum(std::size_t plane, std::size_t row, std::size_t column) const {
    const auto one = factor_row(plane, row);
    const auto other = factor_row(plane, column);
    double sum = 0;
    for (std::size_t i = 0; i <= std::min(row, column); ++i)
        sum += one[i].real() * other[i].real() + one[i].imag() * other[i].imag();
    return sum;
}

double LineSpectra::solve(std::size_t plane, std::span<std::complex<double>> values) const {
    for (std::size_t i = 0; i < size_; ++i) {
        const auto row = factor_row(plane, i);
        values[i] = (values[i] - row_product(row.first(i), values.data())) * (1.0 / row[i].real());
    }
    double squares = 0;
    for (std::size_t i = size_; i-- > 0;) {
        const auto row = factor_row(plane, i);
        const std::complex<double> known = values[i] *= 1.0 / row[i].real();
        squares += known.real() * known.real() + known.imag() * known.imag();
        for (std::size_t j = 0; j < i; ++j) {
            values[j] -= std::complex(row[j].real() * known.real() + row[j].imag() * known.imag(),
                                      row[j].real() * known.imag() - row[j].imag() * known.real());
        }
    }
    return rounding_[plane] * std::sqrt(squares);
}

}  // namespace spinwind::mann
