// The stages from the path speeds to the summed deviations. Compiled once for each Highway target.
#if defined(SPINWIND_KERNEL_READINGS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SPINWIND_KERNEL_READINGS_INL_HPP
#undef SPINWIND_KERNEL_READINGS_INL_HPP
#else
#define SPINWIND_KERNEL_READINGS_INL_HPP
#endif

#include <numbers>

#include "engine/simulate/model/block-inl.hpp"
#include "mann/simd/atan2-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::kernel::HWY_NAMESPACE {

/// The azimuth that misplaced accelerometers give, scaled as the rotor tables are.
HWY_INLINE void sense_azimuth(const Inputs& in, std::size_t first, std::size_t count,
                              Block& HWY_RESTRICT block) {
    const auto [for_sine, for_cosine] = in.errors->azimuth;
    const Vec scale = all(1 / (6 * in.frame.k_alpha));
    const float* sines = in.rotor.sensed_sine.data() + first;
    const float* cosines = in.rotor.sensed_cosine.data() + first;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec sine = hn::MulAdd(load(sines + i), all(for_sine[0]), load(cosines + i) * all(for_sine[1]));
        const Vec cosine =
            hn::MulAdd(load(sines + i), all(for_cosine[0]), load(cosines + i) * all(for_cosine[1]));
        const Vec factor =
            scale * twice_inverse_root(hn::MulAdd(sine, sine, hn::MulAdd(cosine, cosine, all(tiny))));
        store(sine * factor, &block.sensed_sine[i]);
        store(cosine * factor, &block.sensed_cosine[i]);
    }
}

/// The direct transform, as the box does it.
template <bool WithAngles>
HWY_INLINE void direct_transform(const FrameConstants frame, const float* sines, const float* cosines,
                                 std::size_t count, Block& block) {
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec v1 = load(&block.speed[0][i]);
        const Vec v2 = load(&block.speed[1][i]);
        const Vec v3 = load(&block.speed[2][i]);
        const Vec pair = v2 + v3;
        const Vec sum = v1 + pair;
        const Vec radial = hn::MulSub(v1, all(2), pair);
        const Vec tangential = (v2 - v3) * all(std::numbers::sqrt3_v<float>);
        const Vec sine = load(sines + i);
        const Vec cosine = load(cosines + i);
        const Vec upward = hn::NegMulAdd(tangential, sine, radial * cosine);
        store(hn::MulAdd(upward, all(frame.box_tilt_sine), sum * all(frame.box_tilt_cosine / 3)),
              &block.measured_x[i]);
        store(hn::MulAdd(tangential, cosine, radial * sine), &block.measured_y[i]);
        if constexpr (WithAngles) {
            const Vec rest = hn::MulAdd(sum, all(frame.box_tilt_sine / 3), load(&block.z[i]));
            store(hn::MulSub(upward, all(frame.box_tilt_cosine), rest), &block.z_deviation[i]);
        }
    }
}

/// Each lane has its own sums of the three deviations.
struct LaneSums {
    Vec speed, yaw, inclination;

    // GCC does not give an implicit constructor the target's instructions, which arm64's vectors need.
    LaneSums() : speed(hn::Zero(d)), yaw(hn::Zero(d)), inclination(hn::Zero(d)) {}
    HWY_INLINE LaneSums(Vec speeds, Vec yaws, Vec inclinations)
        : speed(speeds), yaw(yaws), inclination(inclinations) {}
};

HWY_INLINE LaneSums sum_speed_deviations(std::size_t count, const Block& block) {
    Vec sum = hn::Zero(d);
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec measured_x = load(&block.measured_x[i]);
        const Vec measured_y = load(&block.measured_y[i]);
        const Vec truth = load(&block.true_speed_squared[i]);
        const Vec measured =
            hn::MulAdd(measured_x, measured_x, hn::MulAdd(measured_y, measured_y, all(tiny)));
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
        const Vec twice_deviation =
            hn::MulSub(measured, twice_inverse_root(measured), truth * twice_inverse_root(truth));
        sum = hn::MulAdd(twice_deviation, all(0.5F), sum);
#else
        sum = sum + (hn::Sqrt(measured) - hn::Sqrt(truth));
#endif
    }
    return {sum, hn::Zero(d), hn::Zero(d)};
}

/// All three deviations for angles of any size, as in calms and reverse flow.
HWY_INLINE LaneSums sum_any_deviations(std::size_t count, const Block& block) {
    using mann::HWY_NAMESPACE::angle_of;
    Vec speeds = hn::Zero(d);
    Vec yaws = hn::Zero(d);
    Vec inclinations = hn::Zero(d);
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec x = load(&block.x[i]);
        const Vec y = load(&block.y[i]);
        const Vec z = load(&block.z[i]);
        const Vec measured_x = load(&block.measured_x[i]);
        const Vec measured_y = load(&block.measured_y[i]);
        const Vec measured_z = z + load(&block.z_deviation[i]);
        const Vec speed = hn::Sqrt(x * x + y * y);
        const Vec measured_speed = hn::Sqrt(measured_x * measured_x + measured_y * measured_y);
        speeds = speeds + (measured_speed - speed);
        yaws = yaws + angle_of(d, x * measured_y - y * measured_x, x * measured_x + y * measured_y);
        inclinations = inclinations + angle_of(d, speed * measured_z - z * measured_speed,
                                               speed * measured_speed + z * measured_z);
    }
    return {speeds, yaws, inclinations};
}

/// Of t − t³/3.
struct ArctangentSum {
    Vec tangents, cubes;

    HWY_INLINE ArctangentSum() : tangents(hn::Zero(d)), cubes(hn::Zero(d)) {}

    HWY_INLINE void add(Vec tangent, Vec tangent_squared) {
        tangents = tangents + tangent;
        cubes = hn::MulAdd(tangent, tangent_squared, cubes);
    }
    [[nodiscard]] HWY_INLINE Vec value() const { return hn::MulAdd(cubes, all(-1.0F / 3), tangents); }
};

/// The same from the tangents of the angles between the true and the measured wind, by short series that are
/// good to 7e-7 rad for tangents up to 0.08. False if any sample is beyond that.
HWY_INLINE bool sum_small_deviations(std::size_t count, Block& block, LaneSums& sums) {
    constexpr float largest_tangent = 0.08F;
    constexpr float largest_deviation = 0.25F;  // in m/s; the rough root then errs by less than 1.6e-5 m/s
    auto& speed_deviations = block.spare[0];
    Vec speeds = hn::Zero(d);
    ArctangentSum yaws;
    ArctangentSum inclinations;
    Vec largest_square = hn::Zero(d);
    Vec signs = hn::Zero(d);  // a tangent is also small near 180°, where its denominator is negative
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec x = load(&block.x[i]);
        const Vec y = load(&block.y[i]);
        const Vec measured_x = load(&block.measured_x[i]);
        const Vec measured_y = load(&block.measured_y[i]);
        const Vec along = hn::MulAdd(x, measured_x, y * measured_y);
        const Vec aside = hn::MulSub(x, measured_y, y * measured_x);
        const Vec tangent = rough_quotient(aside, along);
        const Vec tangent_squared = tangent * tangent;
        // Hm·H = along·√(1 + tangent²)
        const Vec excess = hn::MulAdd(aside * tangent, hn::MulAdd(tangent_squared, all(-0.125F), all(0.5F)),
                                      along - load(&block.true_speed_squared[i]));
        const Vec deviation = excess * load(&block.per_true_speed[i]);
        store(deviation, &speed_deviations[i]);
        speeds = speeds + deviation;
        yaws.add(tangent, tangent_squared);
        largest_square = hn::Max(largest_square, tangent_squared);
        signs = hn::Or(signs, along);
    }
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec z = load(&block.z[i]);
        const Vec z_deviation = load(&block.z_deviation[i]);
        const Vec speed = load(&block.true_speed[i]);
        const Vec deviation = load(&speed_deviations[i]);
        const Vec along =
            hn::MulAdd(speed, deviation, hn::MulAdd(z, z_deviation, load(&block.length_squared[i])));
        const Vec tangent = hn::MulSub(z_deviation, speed, z * deviation) / along;
        const Vec tangent_squared = tangent * tangent;
        inclinations.add(tangent, tangent_squared);
        largest_square = hn::Max(largest_square, tangent_squared);
        signs = hn::Or(signs, along);
    }
    sums = {speeds, yaws.value(), inclinations.value()};
    const std::size_t vectors = (count + hn::Lanes(d) - 1) / hn::Lanes(d);
    const auto per_lane = static_cast<float>(vectors);
    const auto small = hn::And(hn::Le(largest_square, all(largest_tangent * largest_tangent)),
                               hn::Lt(hn::Abs(speeds), all(largest_deviation * per_lane)));
    const auto is_number = hn::Eq(sums.inclination, sums.inclination);
    return hn::AllTrue(d, hn::And(small, is_number)) &&
           hn::AllFalse(di, hn::Lt(hn::BitCast(di, signs), hn::Zero(di)));
}

}  // namespace spinwind::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
