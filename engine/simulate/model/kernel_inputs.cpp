#include "engine/simulate/model/kernel_inputs.hpp"

#include <cmath>
#include <numbers>

#include "engine/core/statistics.hpp"

namespace spinwind::kernel {
namespace {

float single(double value) {
    return static_cast<float>(value);
}

}  // namespace

RotorTables rotor_tables(const Operation& operation) {
    const mann::Floats zeros(mann::padded(operation.sampling.samples));
    RotorTables tables{zeros, zeros, zeros, zeros};
    for (std::size_t n = 0; n < zeros.size(); ++n) {
        const double time = static_cast<double>(n) / operation.sampling.rate;
        const double sine = std::sin(operation.rotor_speed * time);
        const double cosine = std::cos(operation.rotor_speed * time);
        // −g·sin ψ + a·cos ψ is proportional to −sin(ψ − η), with tan η = a/g.
        const double lean =
            operation.vibration.amplitude * std::sin(2 * pi * operation.vibration.frequency * time) / gravity;
        const double scale = 1 / (3 * operation.instrument.constants.k_alpha * std::sqrt(1 + square(lean)));
        tables.sine[n] = single(sine);
        tables.cosine[n] = single(cosine);
        tables.sensed_sine[n] = single((sine - lean * cosine) * scale);
        tables.sensed_cosine[n] = single((cosine + lean * sine) * scale);
    }
    return tables;
}

FrameConstants frame_constants(const Operation& operation, const Condition& condition) {
    const Rotation slope(condition.inclination);
    const double sigma = condition.turbulence_intensity * operation.wind_speed;
    const auto& ratios = operation.sigma_ratios;
    const auto& box = operation.instrument.constants;
    const double true_tilt = true_constants(operation, {}).tilt;
    const WindVector mean = slope.upwards({operation.wind_speed, 0, 0});
    const WindVector per_u = slope.upwards({sigma * ratios[0], 0, 0});
    const WindVector per_w = slope.upwards({0, 0, sigma * ratios[2]});
    return {{single(mean.x), single(per_u.x), single(per_w.x)},
            {single(mean.z), single(per_u.z), single(per_w.z)},
            single(sigma * ratios[1]),
            single(std::cos(true_tilt)),
            single(std::sin(true_tilt)),
            single(std::cos(box.tilt)),
            single(std::sin(box.tilt)),
            single(box.k_alpha),
            single(operation.rotor_speed * operation.instrument.geometry.radius)};
}

AngleSpread angle_spread(const Operation& operation, const Condition& condition) {
    return {std::hypot(condition.yaw, condition.inclination + true_constants(operation, {}).tilt),
            condition.turbulence_intensity * std::max(operation.sigma_ratios[1], operation.sigma_ratios[2])};
}

Yaw yaw_constants(const Operation& operation, const Condition& condition, const ResponseFit& response) {
    return {single(std::cos(condition.yaw)), single(std::sin(condition.yaw)),
            choose_pieces(response.windows, angle_spread(operation, condition))};
}

ErrorConstants error_constants(const Operation& operation, const InstrumentErrors& errors) {
    const auto& [box, geometry, response, tunnel] = operation.instrument;
    const SpinnerConstants real = true_constants(operation, errors);
    ErrorConstants constants{};
    std::array<double, 3> cosines{};  // of where each accelerometer points
    std::array<double, 3> sines{};
    for (std::size_t i = 0; i < 3; ++i) {
        const SensorErrors& error = errors.sensors[i];
        const auto [position, mounted_gain] = mounting(geometry, errors, i);
        // cos(α + Δ)/cos α = cos Δ·(1 − tan Δ·tan α)
        const double turn_cosine = std::cos(error.direction);
        const double gain = mounted_gain * turn_cosine / box.k1;
        constants.sensors[i] = {single(gain * real.k1),
                                single(gain * real.k2() * std::cos(position)),
                                single(gain * real.k2() * std::sin(position)),
                                single(std::cos(position)),
                                single(std::sin(position)),
                                single(std::sin(error.direction) / turn_cosine),
                                single(error.tunnel)};
        constants.moves_accelerometers |= error.lateral != 0 || error.accelerometer != 0;
        cosines[i] = std::cos(position + error.accelerometer);
        sines[i] = std::sin(position + error.accelerometer);
    }
    constants.tangent_limit = single(std::tan(direction_angle_limit));

    // The square of `tunnel_uncertainty`. The constant term is kept above zero for the sake of its inverse
    // root.
    const double offset = tunnel.offset * std::cos(geometry.path_angle) / box.k1;
    constants.tunnel_variance = {
        single(square(offset) + 1e-30), single(2 * offset * tunnel.slope),
        single(square(tunnel.slope) + square(std::tan(geometry.path_angle) * tunnel.path_angle))};

    const auto for_sine = [](const auto& p) { return single((2 * p[0] - p[1] - p[2]) / 3); };
    const auto for_cosine = [](const auto& p) { return single((p[1] - p[2]) / std::numbers::sqrt3); };
    constants.azimuth = {{{for_sine(cosines), for_sine(sines)}, {for_cosine(cosines), for_cosine(sines)}}};
    return constants;
}

}  // namespace spinwind::kernel
