// The stages from the turbulence to the three path speeds. Compiled once for each Highway target.
#if defined(SPINWIND_KERNEL_SENSORS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SPINWIND_KERNEL_SENSORS_INL_HPP
#undef SPINWIND_KERNEL_SENSORS_INL_HPP
#else
#define SPINWIND_KERNEL_SENSORS_INL_HPP
#endif

#include <numbers>

#include "engine/simulate/model/block-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::kernel::HWY_NAMESPACE {

/// What all yaw angles share.
template <bool WithAngles>
HWY_INLINE void level_wind(const Inputs& in, std::size_t first, std::size_t count,
                           Block& HWY_RESTRICT block) {
    const FrameConstants frame = in.frame;
    const float* us = in.wind[0].data() + first;
    const float* vs = in.wind[1].data() + first;
    const float* ws = in.wind[2].data() + first;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec u = load(us + i);
        const Vec w = load(ws + i);
        const auto component = [&](const std::array<float, 3>& of) HWY_ATTR {
            return hn::MulAdd(w, all(of[2]), hn::MulAdd(u, all(of[1]), all(of[0])));
        };
        const Vec x = component(frame.level_x);
        const Vec y = load(vs + i) * all(frame.sigma_v);
        const Vec z = component(frame.level_z);
        store(x, &block.level_x[i]);
        store(y, &block.level_y[i]);
        store(z * all(-frame.true_tilt_sine), &block.z_axial[i]);
        store(z * all(frame.true_tilt_cosine), &block.z_upward[i]);
        const Vec squared = hn::MulAdd(x, x, hn::MulAdd(y, y, all(tiny)));
        store(squared, &block.true_speed_squared[i]);
        if constexpr (WithAngles) {
            const Vec inverse = rough_inverse_root(squared);
            store(z, &block.z[i]);
            store(inverse, &block.per_true_speed[i]);
            store(squared * inverse, &block.true_speed[i]);
            store(hn::MulAdd(z, z, squared), &block.length_squared[i]);
        }
    }
}

/// The true wind at one yaw angle, and the inverse transform to ideal path speeds and lateral angles.
template <bool WithErrors, bool WithAngles>
HWY_INLINE void inverse_transform(const Inputs& in, const Yaw yaw, const float tangent_scale,
                                  std::size_t first, std::size_t count, Block& HWY_RESTRICT block) {
    constexpr float least_axial = 1e-12F;  // keeps the square of a tangent finite
    const FrameConstants frame = in.frame;
    const auto sensors = WithErrors ? in.errors->sensors : std::array<SensorConstants, 3>{};
    const float* sines = in.rotor.sine.data() + first;
    const float* cosines = in.rotor.cosine.data() + first;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec level_x = load(&block.level_x[i]);
        const Vec level_y = load(&block.level_y[i]);
        const Vec x = hn::NegMulAdd(level_y, all(yaw.sine), level_x * all(yaw.cosine));
        const Vec y = hn::MulAdd(level_y, all(yaw.cosine), level_x * all(yaw.sine));
        if constexpr (WithAngles) {
            store(x, &block.x[i]);
            store(y, &block.y[i]);
        }
        const Vec axial = hn::MulAdd(x, all(frame.true_tilt_cosine), load(&block.z_axial[i]));
        const Vec upward = hn::MulAdd(x, all(frame.true_tilt_sine), load(&block.z_upward[i]));
        const Vec radial = hn::MulAdd(upward, load(cosines + i), y * load(sines + i));
        const Vec tangential = hn::NegMulAdd(upward, load(sines + i), y * load(cosines + i));
        const Vec per_axial = all(tangent_scale) / (axial + all(least_axial));
        const Vec track = all(frame.track_speed);
        if constexpr (WithErrors) {
            for (std::size_t s = 0; s < 3; ++s) {
                const auto& sensor = sensors[s];
                store(hn::MulAdd(tangential, all(sensor.tangential),
                                 hn::MulAdd(radial, all(sensor.radial), axial * all(sensor.axial))),
                      &block.speed[s][i]);
                const Vec across = hn::NegMulAdd(tangential, all(sensor.position_cosine),
                                                 hn::MulAdd(radial, all(sensor.position_sine), track));
                store(across * per_axial, &block.tangent[s][i]);
            }
        } else {
            // Sensors 2 and 3 mirror each other about sensor 1, and share their cosine terms.
            constexpr float sin_120 = std::numbers::sqrt3_v<float> / 2;
            const Vec shared_speed = hn::NegMulAdd(radial, all(frame.k_alpha / 2), axial);
            store(hn::MulAdd(radial, all(frame.k_alpha), axial), &block.speed[0][i]);
            store(hn::MulAdd(tangential, all(frame.k_alpha * sin_120), shared_speed), &block.speed[1][i]);
            store(hn::NegMulAdd(tangential, all(frame.k_alpha * sin_120), shared_speed), &block.speed[2][i]);
            const Vec shared_across = hn::MulAdd(tangential, all(0.5F), track);
            store((track - tangential) * per_axial, &block.tangent[0][i]);
            store(hn::MulAdd(radial, all(sin_120), shared_across) * per_axial, &block.tangent[1][i]);
            store(hn::NegMulAdd(radial, all(sin_120), shared_across) * per_axial, &block.tangent[2][i]);
        }
    }
}

HWY_INLINE void apply_direction_errors(const ErrorConstants errors, const float tangent_scale,
                                       std::size_t count, Block& HWY_RESTRICT block) {
    const float limit = errors.tangent_limit * tangent_scale;
    for (std::size_t s = 0; s < 3; ++s) {
        const Vec factor = all(errors.sensors[s].direction_tangent / tangent_scale);
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            const Vec tangent = hn::Clamp(load(&block.tangent[s][i]), all(-limit), all(limit));
            store(load(&block.speed[s][i]) * hn::NegMulAdd(tangent, factor, all(1)), &block.speed[s][i]);
        }
    }
}

HWY_INLINE void add_tunnel_errors(const ErrorConstants errors, std::size_t count, Block& HWY_RESTRICT block) {
    const auto& [constant, linear, quadratic] = errors.tunnel_variance;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        for (std::size_t s = 0; s < 3; ++s) {
            const Vec speed = load(&block.speed[s][i]);
            const Vec size = hn::Abs(speed);
            const Vec variance =
                hn::MulAdd(hn::MulAdd(size, all(quadratic), all(linear)), size, all(constant));
            store(hn::MulAdd(rough_root(variance), all(errors.sensors[s].tunnel), speed), &block.speed[s][i]);
        }
    }
}

}  // namespace spinwind::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
