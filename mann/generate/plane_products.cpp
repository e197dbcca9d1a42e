#include "mann/generate/plane_products.hpp"

#include <algorithm>

#include "mann/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mann/generate/plane_products.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spinwind::mann::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Works on blocks of two rows and `Vectors` vectors. At the edges the blocks overlap, so no lane is ever
/// outside the matrices.
template <std::size_t Vectors, class Tag>
HWY_INLINE void multiply_in_blocks(Tag d, FloatMatrix left, FloatMatrix right, float* product) {
    for (std::size_t column = 0; column < right.columns; column += Vectors * hn::Lanes(d)) {
        std::array<std::size_t, Vectors> starts{};
        for (std::size_t i = 0; i < Vectors; ++i)
            starts[i] = std::min(column + i * hn::Lanes(d), right.columns - hn::Lanes(d));
        for (std::size_t row = 0; row < left.rows; row += 2) {
            const std::size_t next_row = std::min(row + 1, left.rows - 1);
            // With braces, as the array's own constructor is not compiled for NEON.
            std::array<hn::Vec<Tag>, Vectors> sums{};
            for (auto& sum : sums) sum = hn::Zero(d);
            auto next_sums = sums;
            for (std::size_t inner = 0; inner < right.rows; ++inner) {
                const auto factor = hn::Set(d, left.values[row * left.columns + inner]);
                const auto next_factor = hn::Set(d, left.values[next_row * left.columns + inner]);
                for (std::size_t i = 0; i < Vectors; ++i) {
                    const auto values = hn::LoadU(d, right.values + inner * right.columns + starts[i]);
                    sums[i] = hn::MulAdd(factor, values, sums[i]);
                    next_sums[i] = hn::MulAdd(next_factor, values, next_sums[i]);
                }
            }
            for (std::size_t i = 0; i < Vectors; ++i) {
                hn::StoreU(sums[i], d, product + row * right.columns + starts[i]);
                hn::StoreU(next_sums[i], d, product + next_row * right.columns + starts[i]);
            }
        }
    }
}

}  // namespace

void multiply_kernel(FloatMatrix left, FloatMatrix right, float* product) {
    if (right.columns > 16) return multiply_in_blocks<4>(hn::CappedTag<float, 8>(), left, right, product);
    if (right.columns >= 8) return multiply_in_blocks<2>(hn::CappedTag<float, 8>(), left, right, product);
    multiply_in_blocks<4>(hn::CappedTag<float, 1>(), left, right, product);
}

void add_weighted_kernel(const Tensors& covariances, const Modes& weights, std::size_t cells, Modes& modes) {
    const hn::CappedTag<float, widest_vector> d;
    for (std::size_t cell = 0; cell < cells; cell += hn::Lanes(d)) {
        std::array real{hn::Zero(d), hn::Zero(d), hn::Zero(d)};
        auto imaginary = real;
        for (std::size_t i = 0; i < 3; ++i)
            hn::LoadInterleaved2(d, &weights.components[i][2 * cell], real[i], imaginary[i]);
        for (std::size_t i = 0; i < 3; ++i) {
            float* mode = &modes.components[i][2 * cell];
            auto mode_real = hn::Zero(d);
            auto mode_imaginary = hn::Zero(d);
            hn::LoadInterleaved2(d, mode, mode_real, mode_imaginary);
            for (std::size_t j = 0; j < 3; ++j) {
                const auto covariance = hn::Load(d, &covariances.entries[entry_at[i][j]][cell]);
                mode_real = hn::MulAdd(covariance, real[j], mode_real);
                mode_imaginary = hn::MulAdd(covariance, imaginary[j], mode_imaginary);
            }
            hn::StoreInterleaved2(mode_real, mode_imaginary, d, mode);
        }
    }
}

}  // namespace spinwind::mann::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spinwind::mann {

HWY_EXPORT(multiply_kernel);
HWY_EXPORT(add_weighted_kernel);

void multiply(FloatMatrix left, FloatMatrix right, float* product) {
    dispatched(HWY_DISPATCH_TABLE(multiply_kernel))(left, right, product);
}

void add_weighted(const Tensors& covariances, const Modes& weights, std::size_t cells, Modes& modes) {
    dispatched(HWY_DISPATCH_TABLE(add_weighted_kernel))(covariances, weights, cells, modes);
}

}  // namespace spinwind::mann
#endif
