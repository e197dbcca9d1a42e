#include "mann/model/tensor.hpp"

#include <numbers>

#include "mann/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mann/model/tensor.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include "mann/simd/atan2-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::mann::HWY_NAMESPACE {
namespace {

using Tag = hn::CappedTag<float, widest_vector>;
using Vec = hn::Vec<Tag>;
constexpr Tag d;

/// (1 + x)^exponent.
HWY_INLINE Vec power_of_one_plus(Vec x, float exponent) {
    return hn::Exp(d, hn::Log(d, x + hn::Set(d, 1.0F)) * hn::Set(d, exponent));
}

/// The eddy lifetime over Γ: k^(−2/3)/√₂F₁(1/3, 17/6; 4/3; −k^−2). With w = 1/(1 + k²) it equals
/// w^(−1/6)·h(w)/k, where h = (B(w; 1/3, 5/2)/(3·w^(1/3)))^(−1/2) is smooth and B is the incomplete beta
/// function. The polynomial interpolates h at the Chebyshev points of [0, 1], and is within 3e-6 of it.
HWY_INLINE Vec lifetime(Vec k_squared) {
    constexpr std::array h{-0.02832659F, 0.09282094F, -0.12713958F, 0.08779434F, -0.03822969F,
                           0.00566752F,  0.02519194F, 0.18752915F,  0.99999982F};
    const Vec w = hn::Set(d, 1.0F) / (k_squared + hn::Set(d, 1.0F));
    Vec sum = hn::Zero(d);
    for (const float coefficient : h) sum = hn::MulAdd(sum, w, hn::Set(d, coefficient));
    return sum * power_of_one_plus(k_squared, 1.0F / 6) / hn::Sqrt(k_squared);
}

struct Row {
    Vec x, y, z;
};

HWY_INLINE Vec dot(const Row& a, const Row& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

}  // namespace

/// Each step is a loop of its own: the whole chain is too long for a core to overlap its iterations.
/// Until the last step the output arrays hold the values in between.
void tensor_kernel(float gamma, float along, const PlanePoints& points, Tensors& tensors) {
    const float* k2s = points.k2.data();
    const float* k3s = points.k3.data();
    std::array<float*, entry_count> out{};
    for (std::size_t entry = 0; entry < entry_count; ++entry) out[entry] = tensors.entries[entry].data();
    float* shifts = out[0];  // β·k1
    float* turns = out[1];
    float* amplitudes = out[2];
    const std::size_t count = points.k2.size();
    const Vec k1 = hn::Set(d, along);

    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec k2 = hn::Load(d, k2s + i);
        const Vec k3 = hn::Load(d, k3s + i);
        hn::Store(hn::Set(d, gamma * along) * lifetime(k1 * k1 + k2 * k2 + k3 * k3), d, shifts + i);
    }
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec k2 = hn::Load(d, k2s + i);
        const Vec k3 = hn::Load(d, k3s + i);
        const Vec shift = hn::Load(d, shifts + i);
        const Vec s = k1 * k1 + k2 * k2;
        const Vec k30 = k3 + shift;
        // s + k30·k3 is k0² − k30·k1·β, without the cancellation.
        hn::Store(angle_of(d, shift * hn::Sqrt(s), s + k30 * k3), d, turns + i);
        // √(E(k0)/(4π·k0⁴))
        const Vec norm = hn::Set(d, std::numbers::inv_sqrtpi_v<float> / 2);
        hn::Store(norm * power_of_one_plus(s + k30 * k30, -17.0F / 12), d, amplitudes + i);
    }
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec k2 = hn::Load(d, k2s + i);
        const Vec k3 = hn::Load(d, k3s + i);
        const Vec shift = hn::Load(d, shifts + i);
        const Vec amplitude = hn::Load(d, amplitudes + i);
        const Vec s = k1 * k1 + k2 * k2;
        const Vec k30 = k3 + shift;
        const Vec k0_squared = s + k30 * k30;
        const Vec per_s = hn::Set(d, 1.0F) / s;
        const Vec per_k_squared = hn::Set(d, 1.0F) / (s + k3 * k3);
        const Vec c1 = shift * k1 * per_s * ((s - k30 * k3) * per_k_squared);
        const Vec c2 = k2 * hn::Sqrt(per_s) * (k0_squared * per_s) * hn::Load(d, turns + i);
        const Vec slope = k2 * hn::Set(d, 1 / along);
        const Vec zeta1 = c1 - c2 * slope;
        const Vec zeta2 = c1 * slope + c2;
        const Vec a1 = amplitude * k1;
        const Vec a2 = amplitude * k2;
        const Vec a30 = amplitude * k30;
        const Vec stretch = k0_squared * per_k_squared;
        const Row u{a2 * zeta1, a30 - a1 * zeta1, hn::Neg(a2)};
        const Row v{a2 * zeta2 - a30, hn::Neg(a1 * zeta2), a1};
        const Row w{a2 * stretch, hn::Neg(a1 * stretch), hn::Zero(d)};
        hn::Store(dot(u, u), d, out[uu] + i);
        hn::Store(dot(v, v), d, out[vv] + i);
        hn::Store(dot(w, w), d, out[ww] + i);
        hn::Store(dot(u, w), d, out[uw] + i);
        hn::Store(dot(u, v), d, out[uv] + i);
        hn::Store(dot(v, w), d, out[vw] + i);
    }
}

}  // namespace spinwind::mann::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spinwind::mann {

HWY_EXPORT(tensor_kernel);

void spectral_tensor(double gamma, double k1, const PlanePoints& points, Tensors& tensors) {
    dispatched(HWY_DISPATCH_TABLE(tensor_kernel))(static_cast<float>(gamma), static_cast<float>(k1), points,
                                                  tensors);
}

}  // namespace spinwind::mann
#endif
