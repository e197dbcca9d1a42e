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

/// The true wind, and the inverse transform to ideal path speeds and cross flows.
template <bool WithErrors>
HWY_INLINE void inverse_transform(const Inputs& in, std::size_t first, std::size_t count,
                                  Block& HWY_RESTRICT block) {
    const FrameConstants frame = in.frame;
    const auto sensors = WithErrors ? in.errors->sensors : std::array<SensorConstants, 3>{};
    const float* us = in.wind[0].data() + first;
    const float* vs = in.wind[1].data() + first;
    const float* ws = in.wind[2].data() + first;
    const float* sines = in.rotor.sine.data() + first;
    const float* cosines = in.rotor.cosine.data() + first;
    const auto& [per_u, per_v, per_w] = frame.turbulence;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec u = load(us + i);
        const Vec v = load(vs + i);
        const Vec w = load(ws + i);
        const Vec x = hn::MulAdd(
            w, all(per_w[0]), hn::MulAdd(v, all(per_v[0]), hn::MulAdd(u, all(per_u[0]), all(frame.mean[0]))));
        const Vec y = hn::MulAdd(
            w, all(per_w[1]), hn::MulAdd(v, all(per_v[1]), hn::MulAdd(u, all(per_u[1]), all(frame.mean[1]))));
        const Vec z = hn::MulAdd(w, all(per_w[2]), hn::MulAdd(u, all(per_u[2]), all(frame.mean[2])));
        const Vec axial = hn::NegMulAdd(z, all(frame.true_tilt_sine), x * all(frame.true_tilt_cosine));
        const Vec upward = hn::MulAdd(z, all(frame.true_tilt_cosine), x * all(frame.true_tilt_sine));
        const Vec radial = hn::MulAdd(upward, load(cosines + i), y * load(sines + i));
        const Vec tangential = hn::NegMulAdd(upward, load(sines + i), y * load(cosines + i));
        store(x, &block.x[i]);
        store(y, &block.y[i]);
        store(z, &block.z[i]);
        store(axial, &block.axial[i]);
        const Vec track = all(frame.track_speed);
        if constexpr (WithErrors) {
            for (std::size_t s = 0; s < 3; ++s) {
                const auto& sensor = sensors[s];
                store(hn::MulAdd(tangential, all(sensor.tangential),
                                 hn::MulAdd(radial, all(sensor.radial), axial * all(sensor.axial))),
                      &block.speed[s][i]);
                store(hn::NegMulAdd(tangential, all(sensor.position_cosine),
                                    hn::MulAdd(radial, all(sensor.position_sine), track)),
                      &block.across[s][i]);
            }
        } else {
            // Sensors 2 and 3 mirror each other about sensor 1, and share their cosine terms.
            constexpr float sin_120 = std::numbers::sqrt3_v<float> / 2;
            const Vec shared_speed = hn::NegMulAdd(radial, all(frame.k_alpha / 2), axial);
            store(hn::MulAdd(radial, all(frame.k_alpha), axial), &block.speed[0][i]);
            store(hn::MulAdd(tangential, all(frame.k_alpha * sin_120), shared_speed), &block.speed[1][i]);
            store(hn::NegMulAdd(tangential, all(frame.k_alpha * sin_120), shared_speed), &block.speed[2][i]);
            const Vec shared_across = hn::MulAdd(tangential, all(0.5F), track);
            store(track - tangential, &block.across[0][i]);
            store(hn::MulAdd(radial, all(sin_120), shared_across), &block.across[1][i]);
            store(hn::NegMulAdd(radial, all(sin_120), shared_across), &block.across[2][i]);
        }
    }
}

HWY_INLINE void apply_response_polynomial(const std::array<float, ResponseFit::degree + 1> coefficients,
                                          std::size_t count, Block& HWY_RESTRICT block) {
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec axial = hn::Abs(load(&block.axial[i]));
        const Vec axial_squared = hn::MulAdd(axial, axial, all(tiny));
        for (std::size_t s = 0; s < 3; ++s) {
            const Vec across = load(&block.across[s][i]);
            store(hn::MulAdd(axial, twice_inverse_root(hn::MulAdd(across, across, axial_squared)), all(-1)),
                  &block.cosine[s][i]);
        }
    }
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        // The three sums advance together, so that none waits for its own last step.
        const Vec x1 = load(&block.cosine[0][i]);
        const Vec x2 = load(&block.cosine[1][i]);
        const Vec x3 = load(&block.cosine[2][i]);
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

/// Four lanes have no gather instruction. Highway's stand-in may store them one by one and load them as a
/// whole, which stalls the core. Here they are joined in registers. Highway 1.0 is quicker without this.
HWY_INLINE auto look_up(const std::int32_t* table, hn::Vec<hn::RebindToSigned<Tag>> indices) {
    const hn::RebindToSigned<Tag> di;
#if (HWY_MAJOR > 1 || HWY_MINOR > 0) && \
    (HWY_TARGET == HWY_SSE4 || HWY_TARGET == HWY_SSSE3 || HWY_TARGET == HWY_NEON)
    std::array<std::int32_t, 4> at{};
    hn::StoreU(indices, di, at.data());
    const auto even = hn::InterleaveLower(di, hn::Set(di, table[at[0]]), hn::Set(di, table[at[2]]));
    const auto odd = hn::InterleaveLower(di, hn::Set(di, table[at[1]]), hn::Set(di, table[at[3]]));
    return hn::InterleaveLower(di, even, odd);
#else
    return hn::GatherIndex(di, table, indices);
#endif
}

HWY_INLINE void apply_response_table(const ResponseFit& table, std::size_t count, Block& HWY_RESTRICT block) {
    const hn::RebindToSigned<Tag> di;
    const std::int32_t* lines = table.lines.data();
    const Vec value_unit = all(table.value_unit);
    const Vec slope_unit = all(table.slope_unit);
    const Vec middle = all(ResponseFit::cells / 2.0F);
    auto& places = block.cosine;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec axial = load(&block.axial[i]);
        const Vec cells_per_unit = hn::CopySignToAbs(middle, axial);  // reverse flow mirrors the angle
        const Vec magnitude = hn::Abs(axial) + all(tiny);
        for (std::size_t s = 0; s < 3; ++s) {
            const Vec across = load(&block.across[s][i]);
            store(hn::MulAdd(across / (hn::Abs(across) + magnitude), cells_per_unit, middle), &places[s][i]);
        }
    }
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        for (std::size_t s = 0; s < 3; ++s) {
            const Vec place = load(&places[s][i]);
            const auto cell = hn::ConvertTo(di, place + all(0.5F));
            const auto line = look_up(lines, cell);
            const Vec slope =
                hn::ConvertTo(d, hn::ShiftLeft<32 - ResponseFit::slope_bits>(line)) * slope_unit;
            const Vec excess =
                hn::MulAdd(place - hn::ConvertTo(d, cell), slope, hn::ConvertTo(d, line) * value_unit);
            const Vec speed = load(&block.speed[s][i]);
            store(hn::MulAdd(speed, excess, speed), &block.speed[s][i]);
        }
    }
}

HWY_INLINE void apply_direction_errors(const ErrorConstants errors, std::size_t count,
                                       Block& HWY_RESTRICT block) {
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const Vec per_axial = all(1) / (load(&block.axial[i]) + all(tiny));
        for (std::size_t s = 0; s < 3; ++s) {
            const Vec tangent = hn::Clamp(load(&block.across[s][i]) * per_axial, all(-errors.tangent_limit),
                                          all(errors.tangent_limit));
            store(load(&block.speed[s][i]) *
                      hn::NegMulAdd(tangent, all(errors.sensors[s].direction_tangent), all(1)),
                  &block.speed[s][i]);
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
