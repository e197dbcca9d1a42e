#include "mann/generate/modes.hpp"

#include <algorithm>
#include <numbers>

#include "mann/simd/dispatch.hpp"
#include "mann/simd/threefry.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mann/generate/modes.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spinwind::mann::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, widest_vector>;
using Vec = hn::Vec<Tag>;
constexpr Tag d;
constexpr hn::RebindToUnsigned<Tag> du;
constexpr hn::RebindToSigned<Tag> di;

constexpr std::size_t block = 256;  // modes at a time, so that all steps stay in the first cache

struct alignas(64) Noise {
    std::array<std::array<std::uint32_t, block>, 4> words;
    std::array<std::array<float, block>, 3> real, imaginary;
};

/// One Threefry block a mode. The compiler vectorises this loop for each target.
HWY_INLINE void draw_words(std::uint64_t seed, std::uint32_t plane, std::uint32_t first, std::size_t count,
                           Noise& noise) {
    const FourWords<std::uint32_t> key{static_cast<std::uint32_t>(seed),
                                       static_cast<std::uint32_t>(seed >> 32), 0, 0};
    for (std::uint32_t i = 0; i < static_cast<std::uint32_t>(count); ++i) {
        const auto words = threefry<std::uint32_t>({first + i, plane, 0, 0}, key);
        for (std::size_t word = 0; word < 4; ++word) noise.words[word][i] = words[word];
    }
}

/// 1/√pivot. The tensor of an incompressible flow has rank 2, so a pivot can be zero or, by rounding, just
/// below; `floor` keeps the column under such a pivot as small as the rounding.
HWY_INLINE Vec inverse_root(Vec pivot, Vec floor) {
    const Vec x = hn::Max(pivot, floor);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    const Vec estimate = hn::ApproximateReciprocalSqrt(x);
    return estimate * hn::NegMulAdd(hn::Set(d, 0.5F) * x * estimate, estimate, hn::Set(d, 1.5F));
#else
    return hn::Set(d, 1.0F) / hn::Sqrt(x);
#endif
}

/// Box and Muller's method. The 128 bits of a mode give three radii of 23 bits and three angles of 19.
template <int Component>
HWY_INLINE void make_normal(std::size_t count, Noise& noise) {
    const Vec one = hn::Set(d, 1.0F);
    auto& squares =
        noise.real[Component];  // of the radii; a loop of their own lets the core overlap its turns
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const auto level = hn::BitCast(di, hn::ShiftRight<9>(hn::Load(du, &noise.words[Component][i])));
        const Vec uniform = hn::MulAdd(hn::ConvertTo(d, level), hn::Set(d, 0x1p-23F), hn::Set(d, 0x1p-24F));
        hn::Store(hn::Neg(hn::Log(d, uniform)), d, &squares[i]);
    }
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const auto word = hn::Load(du, &noise.words[Component][i]);
        const Vec square = hn::Load(d, &squares[i]);
        const Vec radius = square * inverse_root(square, hn::Set(d, 1e-9F));
        const auto spare =
            hn::And(hn::ShiftRight<10 * Component>(hn::Load(du, &noise.words[3][i])), hn::Set(du, 0x3ff));
        const auto turn = hn::BitCast(di, hn::Or(hn::ShiftLeft<23>(word), hn::ShiftLeft<13>(spare)));
        // Half the angle lies within ±π/2, where these Taylor series are good to 5e-7.
        const Vec half = hn::ConvertTo(d, turn) * hn::Set(d, std::numbers::pi_v<float> * 0x1p-32F);
        const Vec h2 = half * half;
        Vec sine = hn::Set(d, -1.0F / 39916800);
        for (const float term : {1.0F / 362880, -1.0F / 5040, 1.0F / 120, -1.0F / 6, 1.0F})
            sine = hn::MulAdd(sine, h2, hn::Set(d, term));
        Vec cosine = hn::Set(d, -1.0F / 3628800);
        for (const float term : {1.0F / 40320, -1.0F / 720, 1.0F / 24, -0.5F, 1.0F})
            cosine = hn::MulAdd(cosine, h2, hn::Set(d, term));
        sine = sine * half;
        const Vec twice_sine = sine + sine;
        hn::Store(radius * hn::NegMulAdd(twice_sine, sine, one), d, &noise.real[Component][i]);
        hn::Store(radius * twice_sine * cosine, d, &noise.imaginary[Component][i]);
    }
}

/// Multiplies the noise by the Cholesky factor of each covariance.
HWY_INLINE void correlate(const Tensors& covariances, std::size_t first, std::size_t count,
                          const Noise& noise, Modes& modes) {
    std::array<const float*, entry_count> c{};
    for (std::size_t entry = 0; entry < entry_count; ++entry)
        c[entry] = covariances.entries[entry].data() + first;
    std::array<float*, 3> out{};
    for (std::size_t component = 0; component < 3; ++component)
        out[component] = modes.components[component].data() + 2 * first;
    const Vec tiny = hn::Set(d, 1e-36F);
    const Vec rounding = hn::Set(d, 1e-5F);
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec c_uu = hn::Load(d, c[uu] + i);
        const Vec c_vv = hn::Load(d, c[vv] + i);
        const Vec per_l11 = inverse_root(c_uu, tiny);
        const Vec l11 = c_uu * per_l11;
        const Vec l21 = hn::Load(d, c[uv] + i) * per_l11;
        const Vec l31 = hn::Load(d, c[uw] + i) * per_l11;
        const Vec pivot2 = hn::NegMulAdd(l21, l21, c_vv);
        const Vec per_l22 = inverse_root(pivot2, hn::MulAdd(c_vv, rounding, tiny));
        const Vec l22 = pivot2 * per_l22;
        const Vec l32 = hn::NegMulAdd(l21, l31, hn::Load(d, c[vw] + i)) * per_l22;
        const Vec pivot3 =
            hn::ZeroIfNegative(hn::NegMulAdd(l32, l32, hn::NegMulAdd(l31, l31, hn::Load(d, c[ww] + i))));
        const Vec l33 = pivot3 * inverse_root(pivot3, tiny);
        const Vec re1 = hn::Load(d, &noise.real[0][i]);
        const Vec re2 = hn::Load(d, &noise.real[1][i]);
        const Vec re3 = hn::Load(d, &noise.real[2][i]);
        const Vec im1 = hn::Load(d, &noise.imaginary[0][i]);
        const Vec im2 = hn::Load(d, &noise.imaginary[1][i]);
        const Vec im3 = hn::Load(d, &noise.imaginary[2][i]);
        hn::StoreInterleaved2(l11 * re1, l11 * im1, d, out[0] + 2 * i);
        hn::StoreInterleaved2(l21 * re1 + l22 * re2, l21 * im1 + l22 * im2, d, out[1] + 2 * i);
        hn::StoreInterleaved2(l31 * re1 + l32 * re2 + l33 * re3, l31 * im1 + l32 * im2 + l33 * im3, d,
                              out[2] + 2 * i);
    }
}

}  // namespace

HWY_FLATTEN void modes_kernel(const Tensors& covariances, std::uint64_t seed, std::uint32_t plane,
                              Modes& modes) {
    Noise noise;
    const std::size_t total = covariances.entries[0].size();
    for (std::size_t first = 0; first < total; first += block) {
        const std::size_t count = std::min(block, total - first);
        draw_words(seed, plane, static_cast<std::uint32_t>(first), count, noise);
        make_normal<0>(count, noise);
        make_normal<1>(count, noise);
        make_normal<2>(count, noise);
        correlate(covariances, first, count, noise, modes);
    }
}

}  // namespace spinwind::mann::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spinwind::mann {

HWY_EXPORT(modes_kernel);

void draw_modes(const Tensors& covariances, std::uint64_t seed, std::uint32_t plane, Modes& modes) {
    dispatched(HWY_DISPATCH_TABLE(modes_kernel))(covariances, seed, plane, modes);
}

}  // namespace spinwind::mann
#endif
