#pragma once

#include <spinwind/mann.hpp>
#include <vector>

namespace spinwind::validate {

/// The two-sided spectra of a box's lines along x, as the mean over all lines. The index is the number of
/// waves in the box, whose points along x must be a power of two. It has a Fourier transform of its own, so
/// that a fault in FFTW cannot cancel out.
[[nodiscard]] std::vector<mann::Stresses> line_spectra(const mann::Box& box);

}  // namespace spinwind::validate
