// The lateral response from registers. Compiled once for each Highway target.
#if defined(SPINWIND_KERNEL_PIECES_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SPINWIND_KERNEL_PIECES_INL_HPP
#undef SPINWIND_KERNEL_PIECES_INL_HPP
#else
#define SPINWIND_KERNEL_PIECES_INL_HPP
#endif

#include "engine/simulate/model/any_angle-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::kernel::HWY_NAMESPACE {

/// Only AVX-512 can look up 32 numbers in its registers at once.
inline constexpr bool has_pieces = HWY_TARGET == HWY_AVX3;

/// The unit of a block's tangents.
HWY_INLINE float tangent_scale(const ResponsePieces* pieces) {
    return has_pieces && pieces != nullptr ? pieces->cells_per_tangent : 1;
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

}  // namespace spinwind::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
