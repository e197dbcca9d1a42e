#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <spinwind/mann.hpp>

#include "mann/fft/fft.hpp"
#include "mann/model/tensor.hpp"

namespace spinwind::mann {

/// Periodic boxes of N×1×1 points. The one lateral cell of such a box spans the whole (k2, k3) plane, so its
/// modes have the one-point spectra as their covariance: nothing is cut off by a lateral grid, and lines of
/// different seeds are independent.
class LineGenerator {
public:
    /// `spectra` gives the two-sided spectra at a wavenumber in rad/m.
    LineGenerator(std::size_t points, double spacing, const std::function<Stresses(double)>& spectra);

    /// u, v and w with zero mean, each padded with zeros.
    [[nodiscard]] std::array<Floats, 3> generate(std::uint64_t seed) const;

private:
    std::size_t points_;
    Tensors covariances_;
    Fft transform_;
};

}  // namespace spinwind::mann
