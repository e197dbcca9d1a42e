#pragma once

#include <complex>
#include <cstddef>

/// Vector kernels that move rows of complex numbers between a box and the buffers of its transforms.
namespace spinwind::mann {

/// Part of a matrix. Its width and pitch count floats, and are even.
struct Tile {
    float* start;
    std::size_t rows, width, pitch;
};

/// Copies a tile into a buffer whose rows are `pitch` floats apart, and prefetches the tile to its right.
void gather(const Tile& tile, float* buffer, std::size_t pitch);

/// Copies it back, multiplying each row by its factor if there are `factors`.
void scatter(const float* buffer, std::size_t pitch, const std::complex<float>* factors, const Tile& tile);

/// Two real sequences a and b along x are transformed as one, a + i·b. From the modes A and B of `pairs`
/// neighbouring points, this makes that sequence's mode at +k1, A + i·B, and at −k1, conj A + i·conj B.
void pack_pairs(const float* modes, std::size_t pairs, float scale, float* forwards, float* backwards);

}  // namespace spinwind::mann
