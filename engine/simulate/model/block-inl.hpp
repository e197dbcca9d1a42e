// Compiled once for each Highway target, hence the toggling guard.
#if defined(SPINWIND_KERNEL_BLOCK_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SPINWIND_KERNEL_BLOCK_INL_HPP
#undef SPINWIND_KERNEL_BLOCK_INL_HPP
#else
#define SPINWIND_KERNEL_BLOCK_INL_HPP
#endif

#include <hwy/highway.h>

#include "engine/simulate/model/kernel_inputs.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::kernel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, mann::widest_vector>;
using Vec = hn::Vec<Tag>;
inline constexpr Tag d;
using IntegerTag = hn::RebindToSigned<Tag>;
using Integers = hn::Vec<IntegerTag>;
inline constexpr IntegerTag di;

/// A sample passes through some 200 cycles of dependent operations, more than a core can look ahead. So the
/// kernel runs short stages over a block that stays in the first cache, and the samples of a stage overlap.
struct alignas(64) Block {
    static constexpr std::size_t capacity = 256;
    using Row = std::array<float, capacity>;
    using Sensors = std::array<Row, 3>;

    /// The true wind before the yaw turns it, and what does not depend on the yaw.
    Row level_x, level_y, z;
    Row z_axial, z_upward;  ///< The parts of z along the shaft and across it.
    Row true_speed_squared, true_speed, per_true_speed, length_squared;

    Row x, y;
    Sensors tangent, speed;  ///< Of each sensor's lateral angle, and along its path.
    Row sensed_sine, sensed_cosine;
    Row measured_x, measured_y;
    Row z_deviation;
    Sensors spare;  ///< For use within a stage.
};

/// A float's lowest bits hold the whole number that is nearest to what is added to this.
inline constexpr float rounding_offset = 0x1.8p23F;

/// Keeps 0/0 out of a dead calm, and is far below any real speed squared.
inline constexpr float tiny = 1e-24F;

HWY_INLINE Vec all(float value) {
    return hn::Set(d, value);
}

HWY_INLINE Vec load(const float* from) {
    return hn::Load(d, from);
}

HWY_INLINE void store(Vec value, float* to) {
    hn::Store(value, d, to);
}

/// 2/√x, within 3e-7 of itself: an estimate and one step of Newton's method, whose halving is left to the
/// caller.
HWY_INLINE Vec twice_inverse_root(Vec x) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    const Vec estimate = hn::ApproximateReciprocalSqrt(x);
    return estimate * hn::NegMulAdd(x * estimate, estimate, all(3));
#else
    return all(2) / hn::Sqrt(x);
#endif
}

/// 1/√x, within 6.1e-5 of itself. Only for a factor of a deviation, never of a wind speed.
HWY_INLINE Vec rough_inverse_root(Vec x) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return hn::ApproximateReciprocalSqrt(x);
#else
    return all(0.5F) * twice_inverse_root(x);
#endif
}

/// a/b, within 6.1e-5 of itself.
HWY_INLINE Vec rough_quotient(Vec a, Vec b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return a * hn::ApproximateReciprocal(b);
#else
    return a / b;
#endif
}

/// √x for x > 0, within 6.1e-5 of itself.
HWY_INLINE Vec rough_root(Vec x) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return x * hn::ApproximateReciprocalSqrt(x);
#else
    return hn::Sqrt(x);
#endif
}

}  // namespace spinwind::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
