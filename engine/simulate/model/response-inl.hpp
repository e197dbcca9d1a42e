// The stage that multiplies the path speeds by the lateral response. Compiled once for each Highway target.
#if defined(SPINWIND_KERNEL_RESPONSE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SPINWIND_KERNEL_RESPONSE_INL_HPP
#undef SPINWIND_KERNEL_RESPONSE_INL_HPP
#else
#define SPINWIND_KERNEL_RESPONSE_INL_HPP
#endif

#include "engine/simulate/model/block-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::kernel::HWY_NAMESPACE {

/// Only AVX-512 can look up 32 numbers in its registers at once.
inline constexpr bool has_pieces = HWY_TARGET == HWY_AVX3;

/// The unit of a block's tangents.
HWY_INLINE float tangent_scale(const ResponsePieces* pieces) {
    return has_pieces && pieces != nullptr ? pieces->cells_per_tangent : 1;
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
        // The three sums advance together, so that none waits for its own last step.
        const Vec x1 = load(&block.spare[0][i]);
        const Vec x2 = load(&block.spare[1][i]);
        const Vec x3 = load(&block.spare[2][i]);
        Vec gain1 = all(coefficients.back());
        Vec gain2 = gain1;
        Vec gain3 = gain1;
        for (std::size_t power = ResponseFit::degree; power-- > 0;) {
            gain1 = hn::MulAdd(gain1, x1, all(coefficients[power]));
            gain2 = hn::MulAdd(gain2, x2, all(coefficients[power]));
            gain3 = hn::MulAdd(gain3, x3, all(coefficients[power]));
        }
        store(load(&block.speed[0][i]) * gain1, &block.speed[0][i]);
        store(load(&block.speed[1][i]) * gain2, &block.speed[1][i]);
        store(load(&block.speed[2][i]) * gain3, &block.speed[2][i]);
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

#if HWY_TARGET == HWY_AVX3

/// 32 or 64 numbers. Only the lowest bits of an index count.
template <std::size_t Size>
class RegisterTable {
public:
    HWY_INLINE explicit RegisterTable(const float* from) {
        for (std::size_t i = 0; i < Size / 16; ++i) parts_[i] = hn::LoadU(d, from + 16 * i);
    }

    HWY_INLINE Vec operator[](Integers index) const {
        // Highway 1.0 has no lookup in two registers.
        if constexpr (Size == 32) {
            return Vec{_mm512_permutex2var_ps(parts_[0].raw, index.raw, parts_[1].raw)};
        } else {
            // The first lookup leaves the indices of the upper half in their lanes, for the second.
            const __mmask16 lower = _mm512_testn_epi32_mask(index.raw, _mm512_set1_epi32(32));
            const __m512 half = _mm512_mask2_permutex2var_ps(parts_[0].raw, index.raw, lower, parts_[1].raw);
            return Vec{_mm512_mask2_permutex2var_ps(parts_[2].raw, _mm512_castps_si512(half),
                                                    _knot_mask16(lower), parts_[3].raw)};
        }
    }

private:
    std::array<Vec, Size / 16> parts_;
};

HWY_NOINLINE inline void apply_outside_window(const ResponseFit& response, float scale, std::size_t i,
                                              Block& block) {
    for (std::size_t s = 0; s < 3; ++s)
        store(load(&block.tangent[s][i]) * all(1 / scale), &block.spare[s][i]);
    apply_at_any_angle(response, block.spare, i, i + hn::Lanes(d), block);
}

template <std::size_t Layout>
HWY_INLINE void apply_pieces(const ResponseFit& response, const ResponsePieces& pieces, std::size_t count,
                             Block& HWY_RESTRICT block) {
    constexpr PieceLayout layout = piece_layouts[Layout];
    using Table = RegisterTable<layout.pieces>;
    const RegisterTable<ResponsePieces::cells> splits(pieces.splits.data());
    const Table ends(pieces.ends.data());
    const Table constant(pieces.coefficients[0].data());
    const Table linear(pieces.coefficients[1].data());
    const Table quadratic(pieces.coefficients[2].data());
    const Table cubic(pieces.coefficients[3].data());
    const Vec to_cell = all(rounding_offset - pieces.first_cell);
    const Integers cell_zero = hn::BitCast(di, all(rounding_offset));
    std::array<std::size_t, Block::capacity / 16> outside;
    std::size_t outside_count = 0;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        Integers stray_bits = hn::Zero(di);
        for (const auto& places : block.tangent) {
            constexpr int first_or_others_differ = 0xf6;
            stray_bits.raw =
                _mm512_ternarylogic_epi32(stray_bits.raw, hn::BitCast(di, load(&places[i]) + to_cell).raw,
                                          cell_zero.raw, first_or_others_differ);
        }
        if (HWY_UNLIKELY(_mm512_test_epi32_mask(stray_bits.raw, _mm512_set1_epi32(-32)) != 0)) {
            outside[outside_count++] = i;
            continue;
        }
        for (std::size_t s = 0; s < 3; ++s) {
            const Vec place = load(&block.tangent[s][i]);
            const auto advanced = [&place](Integers piece, Vec end, int step) HWY_ATTR {
                return hn::IfThenElse(hn::RebindMask(di, place >= end), piece + hn::Set(di, step), piece);
            };
            Integers piece = hn::BitCast(di, place + to_cell);
            if constexpr (layout.comparisons > 0) {
                const Vec split = splits[piece];
                piece = advanced(hn::BitCast(di, split), split, layout.comparisons);
            }
            if constexpr (layout.comparisons > 1) piece = advanced(piece, ends[piece], 1);
            Vec gain = quadratic[piece];
            if constexpr (layout.degree > 2) gain = hn::MulAdd(cubic[piece], place, gain);
            gain = hn::MulAdd(hn::MulAdd(gain, place, linear[piece]), place, constant[piece]);
            store(load(&block.speed[s][i]) * gain, &block.speed[s][i]);
        }
    }
    for (const std::size_t i : std::span(outside).first(outside_count))
        apply_outside_window(response, pieces.cells_per_tangent, i, block);
}

template <std::size_t Layout = 0>
HWY_INLINE void apply_own_layout(const ResponseFit& response, const ResponsePieces& pieces, std::size_t count,
                                 Block& block) {
    if (pieces.layout == Layout) return apply_pieces<Layout>(response, pieces, count, block);
    if constexpr (Layout + 1 < piece_layouts.size())
        apply_own_layout<Layout + 1>(response, pieces, count, block);
}

#endif

HWY_INLINE void apply_response(const ResponseFit& response, [[maybe_unused]] const ResponsePieces* pieces,
                               std::size_t count, Block& block) {
#if HWY_TARGET == HWY_AVX3
    if (pieces != nullptr) return apply_own_layout(response, *pieces, count, block);
#endif
    apply_at_any_angle(response, block.tangent, 0, count, block);
}

}  // namespace spinwind::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
