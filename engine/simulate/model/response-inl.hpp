// The stage that multiplies the path speeds by the lateral response. Compiled once for each Highway target.
#if defined(SPINWIND_KERNEL_RESPONSE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SPINWIND_KERNEL_RESPONSE_INL_HPP
#undef SPINWIND_KERNEL_RESPONSE_INL_HPP
#else
#define SPINWIND_KERNEL_RESPONSE_INL_HPP
#endif

#include <cstring>

#include "engine/simulate/model/pieces-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::kernel::HWY_NAMESPACE {

HWY_INLINE void apply_near_polynomial(const ResponseFit& response, const NearPolynomial near,
                                      std::size_t count, Block& HWY_RESTRICT block) {
    std::array<std::size_t, Block::capacity> outside;
    std::size_t outside_count = 0;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const auto divisor = [&](std::size_t s) HWY_ATTR {
            const Vec tangent = load(&block.tangent[s][i]);
            return hn::MulAdd(tangent, tangent, all(near.shift));
        };
        const Vec divisor1 = divisor(0);
        const Vec divisor2 = divisor(1);
        const Vec divisor3 = divisor(2);
        const Vec largest = hn::Max(hn::Max(divisor1, divisor2), divisor3);
        if (HWY_UNLIKELY(!hn::AllTrue(d, largest <= all(near.largest_divisor)))) {
            outside[outside_count++] = i;
            continue;
        }
        multiply_speeds(near.coefficients, all(1) / divisor1, all(1) / divisor2, all(1) / divisor3, i, block);
    }
    for (const std::size_t i : std::span(outside).first(outside_count))
        apply_outside_window(response, 1, i, block);
}

/// Plain loads are faster than the gather instruction. Zen 3 needs 6 cycles for them, and 10 for that.
HWY_INLINE Vec look_up(const float* table, const std::int32_t* indices) {
#if HWY_TARGET == HWY_AVX2
    const auto pair = [&](std::size_t lane) HWY_ATTR {
        std::uint64_t both = 0;
        std::memcpy(&both, indices + lane, sizeof both);
        return hn::OddEven(all(table[both >> 32]), all(table[both & 0xffffffff])).raw;
    };
    return Vec{_mm256_blend_ps(_mm256_blend_ps(pair(0), pair(2), 0x0c),
                               _mm256_blend_ps(pair(4), pair(6), 0xc0), 0xf0)};
#else
    return hn::GatherIndex(d, table, hn::Load(di, indices));
#endif
}

/// False, and the speeds unchanged, if any sample is beyond the steps. `first` is the block's place in the
/// period.
HWY_INLINE bool apply_steps(const ResponseSteps& steps, std::size_t first, std::size_t count,
                            Block& HWY_RESTRICT block) {
    const Vec per_tangent = all(steps.steps_per_tangent);
    const float* dither = steps.dither.data() + first;
    alignas(64) std::array<std::array<std::int32_t, Block::capacity>, 3> indices;
    Integers all_bits = hn::Zero(di);
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        for (std::size_t s = 0; s < 3; ++s) {
            const Vec place = hn::MulAdd(load(&block.tangent[s][i]), per_tangent,
                                         load(dither + i + s * ResponseSteps::sensor_shift));
            const Integers index =
                hn::BitCast(di, hn::Xor(place + all(rounding_offset), all(rounding_offset)));
            hn::Store(index, di, &indices[s][i]);
            all_bits = all_bits | index;
        }
    }
    const Integers beyond = all_bits & hn::Set(di, -static_cast<std::int32_t>(steps.gains.size()));
    if (!hn::AllTrue(di, beyond == hn::Zero(di))) return false;
    const float* gains = steps.gains.data();
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        for (std::size_t s = 0; s < 3; ++s)
            store(load(&block.speed[s][i]) * look_up(gains, &indices[s][i]), &block.speed[s][i]);
    }
    return true;
}

/// The steps scatter a little, so they are only taken with `MayScatter`.
template <bool MayScatter>
HWY_INLINE void apply_response(const ResponseFit& response, [[maybe_unused]] const ResponsePieces* pieces,
                               [[maybe_unused]] std::size_t first, std::size_t count, Block& block) {
#if HWY_TARGET == HWY_AVX3
    if (pieces != nullptr) return apply_own_layout(response, *pieces, count, block);
#else
    constexpr bool has_vectors = HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128;
    if (has_vectors && response.near) return apply_near_polynomial(response, *response.near, count, block);
    if (MayScatter && response.steps && apply_steps(*response.steps, first, count, block)) return;
#endif
    apply_at_any_angle(response, block.tangent, 0, count, block);
}

}  // namespace spinwind::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
