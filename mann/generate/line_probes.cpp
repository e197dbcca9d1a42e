#include "mann/generate/line_probes.hpp"

#include <numbers>

#include "mann/generate/plane_products.hpp"

namespace spinwind::mann {
namespace {

using Phases = std::vector<std::complex<double>>;

/// e^(ik·position) for each wavenumber along an axis. The Nyquist mode stands for +k and −k alike.
Phases phases_at(const Lattice& lattice, std::size_t axis, double cells) {
    Phases phases(lattice.points[axis]);
    for (std::size_t i = 0; i < phases.size(); ++i) {
        const double angle = std::numbers::pi * cells * lattice.wavenumber(axis, i) / lattice.nyquist(axis);
        phases[i] = {std::cos(angle), lattice.is_nyquist(axis, i) ? 0 : std::sin(angle)};
    }
    return phases;
}

Phases relative_phases(Phases phases, const Phases& reference) {
    for (std::size_t i = 0; i < phases.size(); ++i) phases[i] *= std::conj(reference[i]);
    return phases;
}

void append_parts(const Phases& phases, std::vector<float>& rows) {
    for (const auto phase : phases) rows.push_back(static_cast<float>(phase.real()));
    for (const auto phase : phases) rows.push_back(static_cast<float>(phase.imag()));
}

void append_whole(const Phases& phases, std::vector<std::complex<float>>& rows) {
    for (const auto phase : phases) rows.emplace_back(phase);
}

/// Σ value(i)·phases[i]. The product is spelled out, as the standard one also looks for infinities.
template <class Value>
std::complex<double> phased_sum(const std::complex<float>* phases, std::size_t count, Value value) {
    double real = 0;
    double imaginary = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const std::complex<float> term = value(i);
        real += term.real() * phases[i].real() - term.imag() * phases[i].imag();
        imaginary += term.real() * phases[i].imag() + term.imag() * phases[i].real();
    }
    return {real, imaginary};
}

void reserve_floats(Floats& floats, std::size_t count) {
    if (floats.size() < count) floats.resize(count);
}

}  // namespace

LineProbes::LineProbes(const Lattice& lattice, std::span<const MeasuredLine> lines)
    : lines_(lines.size()), width_(lattice.points[1]), height_(lattice.points[2]) {
    std::vector<Phases> across;
    std::vector<Phases> upwards;
    for (const MeasuredLine& line : lines) {
        append_parts(across.emplace_back(phases_at(lattice, 1, line.position[0])), across_);
        append_whole(upwards.emplace_back(phases_at(lattice, 2, line.position[1])), upwards_);
        for (std::size_t other = 0; other < across.size(); ++other) {
            append_parts(relative_phases(across.back(), across[other]), pairs_across_);
            append_whole(relative_phases(upwards.back(), upwards[other]), pairs_upwards_);
        }
    }
    for (std::size_t y = 0; y < width_; ++y) {
        for (std::size_t row = 0; row < 2 * lines_; ++row)
            across_transposed_.push_back(across_[row * width_ + y]);
    }
}

void LineProbes::read(const Modes& modes, std::span<std::complex<double>> values, Scratch& scratch) const {
    reserve_floats(scratch.rows, 4 * lines_ * height_);
    for (std::size_t component = 0; component < 3; ++component) {
        multiply({across_.data(), 2 * lines_, width_},
                 {modes.components[component].data(), width_, 2 * height_}, scratch.rows.data());
        for (std::size_t line = 0; line < lines_; ++line) {
            const float* by_real = &scratch.rows[4 * line * height_];
            const float* by_imaginary = by_real + 2 * height_;
            values[3 * line + component] = phased_sum(&upwards_[line * height_], height_, [&](std::size_t z) {
                return std::complex(by_real[2 * z] - by_imaginary[2 * z + 1],
                                    by_real[2 * z + 1] + by_imaginary[2 * z]);
            });
        }
    }
}

void LineProbes::cross_spectra(const Tensors& covariances, std::span<std::complex<double>> matrix,
                               Scratch& scratch) const {
    const std::size_t pairs = lines_ * (lines_ + 1) / 2;
    reserve_floats(scratch.rows, 2 * pairs * height_);
    for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
            multiply({pairs_across_.data(), 2 * pairs, width_},
                     {covariances.entries[entry_at[i][j]].data(), width_, height_}, scratch.rows.data());
            for (std::size_t line = 0, pair = 0; line < lines_; ++line) {
                for (std::size_t other = 0; other <= line; ++other, ++pair) {
                    const float* parts = &scratch.rows[2 * pair * height_];
                    matrix[3 * line + i + (3 * other + j) * 3 * lines_] =
                        matrix[3 * line + j + (3 * other + i) * 3 * lines_] =
                            phased_sum(&pairs_upwards_[pair * height_], height_, [&](std::size_t z) {
                                return std::complex(parts[z], parts[height_ + z]);
                            });
                }
            }
        }
    }
}

void LineProbes::spread(const Tensors& covariances, std::span<const std::complex<double>> weights,
                        Modes& modes, Scratch& scratch) const {
    reserve_floats(scratch.rows, 4 * lines_ * height_);
    for (std::size_t component = 0; component < 3; ++component) {
        for (std::size_t line = 0; line < lines_; ++line) {
            const std::complex<float> weight(weights[3 * line + component]);
            const std::complex<float>* phases = &upwards_[line * height_];
            float* by_real = &scratch.rows[4 * line * height_];
            float* by_imaginary = by_real + 2 * height_;
            for (std::size_t z = 0; z < height_; ++z) {
                const float real = weight.real() * phases[z].real() + weight.imag() * phases[z].imag();
                const float imaginary = weight.imag() * phases[z].real() - weight.real() * phases[z].imag();
                by_real[2 * z] = real;
                by_real[2 * z + 1] = imaginary;
                by_imaginary[2 * z] = imaginary;
                by_imaginary[2 * z + 1] = -real;
            }
        }
        Floats& spread_weights = scratch.weights.components[component];
        reserve_floats(spread_weights, modes.components[component].size());
        multiply({across_transposed_.data(), width_, 2 * lines_},
                 {scratch.rows.data(), 2 * lines_, 2 * height_}, spread_weights.data());
    }
    add_weighted(covariances, scratch.weights, width_ * height_, modes);
}

}  // namespace spinwind::mann
