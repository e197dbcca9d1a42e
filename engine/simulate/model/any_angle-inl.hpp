// The lateral response at any angle. Compiled once for each Highway target.
#if defined(SPINWIND_KERNEL_ANY_ANGLE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SPINWIND_KERNEL_ANY_ANGLE_INL_HPP
#undef SPINWIND_KERNEL_ANY_ANGLE_INL_HPP
#else
#define SPINWIND_KERNEL_ANY_ANGLE_INL_HPP
#endif

#include "engine/simulate/model/block-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::kernel::HWY_NAMESPACE {

/// Multiplies the three path speeds at `i` by a polynomial. Its three sums advance together, so that none
/// waits for its own last step.
template <std::size_t Terms>
HWY_INLINE void multiply_speeds(const std::array<float, Terms>& coefficients, Vec x1, Vec x2, Vec x3,
                                std::size_t i, Block& block) {
    Vec gain1 = all(coefficients.back());
    Vec gain2 = gain1;
    Vec gain3 = gain1;
    for (std::size_t power = Terms - 1; power-- > 0;) {
        gain1 = hn::MulAdd(gain1, x1, all(coefficients[power]));
        gain2 = hn::MulAdd(gain2, x2, all(coefficients[power]));
        gain3 = hn::MulAdd(gain3, x3, all(coefficients[power]));
    }
    store(load(&block.speed[0][i]) * gain1, &block.speed[0][i]);
    store(load(&block.speed[1][i]) * gain2, &block.speed[1][i]);
    store(load(&block.speed[2][i]) * gain3, &block.speed[2][i]);
}

/// The two ways for any angle work on the samples from `first` to `end`, with tangents in their own unit.
HWY_INLINE void apply_polynomial(const std::array<float, ResponseFit::degree + 1> coefficients,
                                 const Block::Sensors& tangents, std::size_t first, std::size_t end,
                                 Block& block) {
    for (std::size_t i = first; i < end; i += hn::Lanes(d)) {
        for (std::size_t s = 0; s < 3; ++s) {
            const Vec tangent = load(&tangents[s][i]);
            store(twice_inverse_root(hn::MulAdd(tangent, tangent, all(1))) - all(1), &block.spare[s][i]);
        }
    }
    for (std::size_t i = first; i < end; i += hn::Lanes(d)) {
        multiply_speeds(coefficients, load(&block.spare[0][i]), load(&block.spare[1][i]),
                        load(&block.spare[2][i]), i, block);
    }
}

HWY_INLINE void apply_lines(const ResponseFit& table, const Block::Sensors& tangents, std::size_t first,
                            std::size_t end, Block& block) {
    const std::int32_t* lines = table.lines.data();
    const Vec value_unit = all(table.value_unit);
    const Vec slope_unit = all(table.slope_unit);
    const Vec middle = all(static_cast<float>(table.lines.size() - 1) / 2);
    alignas(64) std::array<std::array<std::int32_t, Block::capacity>, 3> words;
    for (std::size_t i = first; i < end; i += hn::Lanes(d)) {
        for (std::size_t s = 0; s < 3; ++s) {
            const Vec tangent = load(&tangents[s][i]);
            const Vec place = hn::MulAdd(tangent / (hn::Abs(tangent) + all(1)), middle, middle);
            const Vec rounded = place + all(rounding_offset);
            hn::Store(hn::BitCast(di, rounded) & hn::Set(di, 2 * ResponseFit::most_cells - 1), di,
                      &words[s][i]);
            store(place - (rounded - all(rounding_offset)), &block.spare[s][i]);
        }
    }
    // Plain loads are faster than the gather instructions of AMD, and of Intel since the Downfall microcode.
    for (auto& row : words) {
        for (std::size_t i = first; i < end; i += hn::Lanes(d)) {
            for (std::size_t lane = i; lane < i + hn::Lanes(d); ++lane) {
                volatile std::int32_t& word = row[lane];  // or the compiler would make a gather of it
                word = lines[word];
            }
        }
    }
    for (std::size_t i = first; i < end; i += hn::Lanes(d)) {
        for (std::size_t s = 0; s < 3; ++s) {
            const Integers line = hn::Load(di, &words[s][i]);
            const Vec slope =
                hn::ConvertTo(d, hn::ShiftLeft<32 - ResponseFit::slope_bits>(line)) * slope_unit;
            const Vec excess =
                hn::MulAdd(load(&block.spare[s][i]), slope, hn::ConvertTo(d, line) * value_unit);
            const Vec speed = load(&block.speed[s][i]);
            store(hn::MulAdd(speed, excess, speed), &block.speed[s][i]);
        }
    }
}

HWY_INLINE void apply_at_any_angle(const ResponseFit& response, const Block::Sensors& tangents,
                                   std::size_t first, std::size_t end, Block& block) {
    if (response.polynomial) return apply_polynomial(*response.polynomial, tangents, first, end, block);
    apply_lines(response, tangents, first, end, block);
}

/// For the vector at `i`, which a faster way does not cover.
HWY_NOINLINE inline void apply_outside_window(const ResponseFit& response, float scale, std::size_t i,
                                              Block& block) {
    for (std::size_t s = 0; s < 3; ++s)
        store(load(&block.tangent[s][i]) * all(1 / scale), &block.spare[s][i]);
    apply_at_any_angle(response, block.spare, i, i + hn::Lanes(d), block);
}

}  // namespace spinwind::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
