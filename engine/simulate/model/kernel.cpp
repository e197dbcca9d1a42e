#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/simulate/model/kernel_inputs.hpp"
#include "engine/simulate/model/target.hpp"
#include "mann/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simulate/model/kernel.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include "engine/simulate/model/readings-inl.hpp"
#include "engine/simulate/model/response-inl.hpp"
#include "engine/simulate/model/sensors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::kernel::HWY_NAMESPACE {
namespace {

/// Lanes beyond the last sample become a steady wind that is measured exactly, and add nothing.
void blank_padding(std::size_t count, Block& block) {
    for (std::size_t i = count; i < mann::padded(count); ++i) {
        block.true_speed_squared[i] = block.true_speed[i] = block.per_true_speed[i] = 1;
        block.length_squared[i] = 1;
        block.x[i] = block.measured_x[i] = 1;
        block.y[i] = block.measured_y[i] = block.z[i] = block.z_deviation[i] = 0;
    }
}

template <bool WithErrors, bool WithAngles>
LaneSums sum_block(const Inputs& in, Yaw yaw, std::size_t first, std::size_t count, Block& block) {
    const float scale = tangent_scale(yaw.pieces);
    inverse_transform<WithErrors, WithAngles>(in, yaw, scale, first, count, block);
    constexpr bool is_for_budget = WithErrors && WithAngles;  // which takes small differences of periods
    apply_response<!is_for_budget>(in.response, yaw.pieces, first, count, block);
    if constexpr (WithErrors) {
        const auto has = [&in](float SensorConstants::*error) {
            return std::ranges::count(in.errors->sensors, 0.0F, error) < 3;
        };
        if (has(&SensorConstants::direction_tangent)) apply_direction_errors(*in.errors, scale, count, block);
        if (has(&SensorConstants::tunnel)) add_tunnel_errors(*in.errors, count, block);
    }
    const bool is_sensed_anew = WithErrors && in.errors->moves_accelerometers;
    if (is_sensed_anew) sense_azimuth(in, first, count, block);
    direct_transform<WithAngles>(
        in.frame, is_sensed_anew ? block.sensed_sine.data() : &in.rotor.sensed_sine[first],
        is_sensed_anew ? block.sensed_cosine.data() : &in.rotor.sensed_cosine[first], count, block);
    blank_padding(count, block);
    if constexpr (WithAngles) {
        LaneSums sums;
        return sum_small_deviations(count, block, sums) ? sums : sum_any_deviations(count, block);
    }
    return sum_speed_deviations(count, block);
}

double total(Vec lanes) {
    return hn::GetLane(hn::SumOfLanes(d, lanes));
}

/// Lanes sum a block, and then a stretch of blocks, in single precision. The stretches are summed in double.
template <bool WithErrors, bool WithAngles>
HWY_FLATTEN void mean_over_blocks(const Inputs& in, std::span<Deviation> means) {
    constexpr std::size_t stretch = 16 * Block::capacity;
    const auto samples = static_cast<double>(in.samples);
    Block block;
    std::ranges::fill(means, Deviation{});
    for (std::size_t start = 0; start < in.samples; start += stretch) {
        std::array<LaneSums, most_yaws> sums;
        for (std::size_t first = start; first < std::min(in.samples, start + stretch);
             first += Block::capacity) {
            const std::size_t count = std::min(Block::capacity, in.samples - first);
            level_wind<WithAngles>(in, first, count, block);
            for (std::size_t yaw = 0; yaw < means.size(); ++yaw) {
                const LaneSums part =
                    sum_block<WithErrors, WithAngles>(in, in.yaws[yaw], first, count, block);
                LaneSums& sum = sums[yaw];
                sum = {sum.speed + part.speed, sum.yaw + part.yaw, sum.inclination + part.inclination};
            }
        }
        for (std::size_t yaw = 0; yaw < means.size(); ++yaw) {
            means[yaw].speed += total(sums[yaw].speed) / samples;
            means[yaw].yaw += total(sums[yaw].yaw) / samples;
            means[yaw].inclination += total(sums[yaw].inclination) / samples;
        }
    }
}

}  // namespace

void mean_deviations(const Inputs& in, std::span<Deviation> means) {
    if (!in.errors) return mean_over_blocks<false, true>(in, means);
    if (in.angles) return mean_over_blocks<true, true>(in, means);
    mean_over_blocks<true, false>(in, means);
}

}  // namespace spinwind::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spinwind {

namespace kernel {
HWY_EXPORT(mean_deviations);
}

std::vector<KernelTarget> vector_targets() {
    std::vector<KernelTarget> targets;
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        std::string name = lowercase(hwy::TargetName(target));
        if (name == "avx3") name = "avx512";
        if (name == "scalar" || name == "emu128") name = "portable";  // "scalar" is the scalar model
        targets.push_back(
            {name, mann::compiled_for(target, kernel::HWY_DISPATCH_TABLE(mean_deviations)), target});
    }
    return targets;
}

}  // namespace spinwind
#endif
