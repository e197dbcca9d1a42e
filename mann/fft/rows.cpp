#include "mann/fft/rows.hpp"

#include "mann/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mann/fft/rows.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spinwind::mann::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void gather_kernel(const Tile& tile, float* buffer, std::size_t pitch) {
    const hn::CappedTag<float, 16> d;
    const auto [start, rows, width, tile_pitch] = tile;
    for (std::size_t row = 0; row < rows; ++row) {
        const float* from = start + row * tile_pitch;
        float* to = buffer + row * pitch;
        std::size_t i = 0;
        for (; i + hn::Lanes(d) <= width; i += hn::Lanes(d)) {
            __builtin_prefetch(from + i + width, 0, 2);
            hn::Store(hn::LoadU(d, from + i), d, to + i);
        }
        for (; i < width; ++i) to[i] = from[i];
    }
}

void scatter_kernel(const float* buffer, std::size_t pitch, const std::complex<float>* factors,
                    const Tile& tile) {
    const auto [start, rows, width, tile_pitch] = tile;
    for (std::size_t row = 0; row < rows; ++row) {
        const float* from = buffer + row * pitch;
        float* to = start + row * tile_pitch;
        const float real = factors != nullptr ? factors[row].real() : 1;
        const float imaginary = factors != nullptr ? factors[row].imag() : 0;
        std::size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
        const hn::CappedTag<float, 16> d;
        const auto cross = hn::OddEven(hn::Set(d, imaginary), hn::Set(d, -imaginary));
        for (; i + hn::Lanes(d) <= width; i += hn::Lanes(d)) {
            const auto values = hn::Load(d, from + i);
            hn::StoreU(hn::MulAdd(values, hn::Set(d, real), hn::Reverse2(d, values) * cross), d, to + i);
        }
#endif
        for (; i < width; i += 2) {
            to[i] = from[i] * real - from[i + 1] * imaginary;
            to[i + 1] = from[i + 1] * real + from[i] * imaginary;
        }
    }
}

/// The compiler vectorises this loop for each target.
void pack_kernel(const float* HWY_RESTRICT modes, std::size_t pairs, float scale,
                 float* HWY_RESTRICT forwards, float* HWY_RESTRICT backwards) {
    for (std::size_t i = 0; i < pairs; ++i) {
        const float* pair = modes + 4 * i;
        forwards[2 * i] = scale * (pair[0] - pair[3]);
        forwards[2 * i + 1] = scale * (pair[2] + pair[1]);
        backwards[2 * i] = scale * (pair[0] + pair[3]);
        backwards[2 * i + 1] = scale * (pair[2] - pair[1]);
    }
}

}  // namespace spinwind::mann::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spinwind::mann {

HWY_EXPORT(gather_kernel);
HWY_EXPORT(scatter_kernel);
HWY_EXPORT(pack_kernel);

void gather(const Tile& tile, float* buffer, std::size_t pitch) {
    dispatched(HWY_DISPATCH_TABLE(gather_kernel))(tile, buffer, pitch);
}

void scatter(const float* buffer, std::size_t pitch, const std::complex<float>* factors, const Tile& tile) {
    dispatched(HWY_DISPATCH_TABLE(scatter_kernel))(buffer, pitch, factors, tile);
}

void pack_pairs(const float* modes, std::size_t pairs, float scale, float* forwards, float* backwards) {
    dispatched(HWY_DISPATCH_TABLE(pack_kernel))(modes, pairs, scale, forwards, backwards);
}

}  // namespace spinwind::mann
#endif
