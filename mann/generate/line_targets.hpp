#pragma once

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "mann/fft/fft.hpp"
#include "mann/generate/line_spectra.hpp"

namespace spinwind::mann {

/// The modes along x of u, v and w on each line: for each plane of constant k1, 3·lines of them.
using LineModes = std::vector<std::complex<double>>;

/// Turns measured lines into whole periodic ones. What was not measured is drawn from the model: the time
/// after a series ends, the hidden half of an aperiodic box, and the wind between the samples of a slow
/// series. The lines must come with the longest first, and among equally long ones with the fastest first.
class LineTargets {
public:
    /// `amplitude` turns the units of the stencil into m/s. The box has `planes` along x.
    LineTargets(const Lattice& lattice, std::size_t planes, double amplitude);

    /// Whether nothing of the line is left to the seed.
    [[nodiscard]] bool is_whole(const MeasuredLine& line) const {
        return line.size() == lattice_.points[0] && line.step == 1;
    }

    /// In the units of the stencil.
    [[nodiscard]] LineModes complete(std::span<const MeasuredLine> lines, const LineSpectra& spectra,
                                     std::uint64_t seed) const;

private:
    /// Each line is drawn given those before it.
    [[nodiscard]] LineModes draw_in_order(std::span<const MeasuredLine> lines, const LineSpectra& spectra,
                                          std::uint64_t seed) const;

    /// Draws one line given all others, as a step of Gibbs sampling. A line needs that if a later one was
    /// measured between its samples.
    void draw_again(const MeasuredLine& line, std::size_t index, const LineSpectra& spectra,
                    std::uint64_t seed, std::size_t stream, LineModes& targets) const;

    /// Both directions have the values in the order of time.
    [[nodiscard]] std::vector<double> values_of(const LineModes& modes) const;
    [[nodiscard]] LineModes modes_of(const std::vector<double>& values) const;
    [[nodiscard]] std::size_t plane_at(std::size_t time) const;

    /// What must be added to the `drawn` modes of a component for them to meet the measured values.
    [[nodiscard]] LineModes correction(const MeasuredLine& line, std::size_t component,
                                       const LineModes& drawn, const std::vector<double>& own_spectrum) const;

    Lattice lattice_;
    std::size_t planes_;
    double amplitude_;
    Fft to_values_, to_modes_;
};

}  // namespace spinwind::mann
