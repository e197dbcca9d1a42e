#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

namespace spinwind::mann {

/// The widest vector that any of our kernels uses, in floats.
inline constexpr std::size_t widest_vector = 16;

/// Aligned for every vector kernel and for FFTW.
using Floats = std::vector<float, boost::alignment::aligned_allocator<float, widest_vector * sizeof(float)>>;

/// Kernels read and write whole vectors, so their arrays have this length.
[[nodiscard]] constexpr std::size_t padded(std::size_t count) {
    return (count + widest_vector - 1) / widest_vector * widest_vector;
}

}  // namespace spinwind::mann
