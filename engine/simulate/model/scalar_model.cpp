#include "engine/simulate/model/scalar_model.hpp"

#include <cmath>

#include "engine/spinner/angular_form.hpp"

namespace spinwind {
namespace {

/// Eq. 41–43: the sensor's own speed less the wind's along its track, against the axial wind.
double lateral_angle(WindVector shaft_wind, double sensor_azimuth, double track_speed) {
    const double across =
        track_speed - shaft_wind.y * std::cos(sensor_azimuth) + shaft_wind.z * std::sin(sensor_azimuth);
    return across == 0 ? 0 : std::atan(across / shaft_wind.x);
}

/// Eq. 44–46. `shake` is the vibration's acceleration at this moment.
double accelerometer_signal(double sensor_azimuth, double shake) {
    return -gravity * std::sin(sensor_azimuth) + shake * std::cos(sensor_azimuth);
}

}  // namespace

Deviation scalar_deviation(const Operation& operation, const Fluctuations& wind, const Condition& condition,
                           const InstrumentErrors& errors) {
    const auto& [nominal, geometry, response, tunnel] = operation.instrument;
    const SpinnerConstants real = true_constants(operation, errors);
    const std::array mounted{mounting(geometry, errors, 0), mounting(geometry, errors, 1),
                             mounting(geometry, errors, 2)};
    const std::array positions{mounted[0].position, mounted[1].position, mounted[2].position};
    const Rotation slope(condition.inclination);
    const Rotation yaw(condition.yaw);
    const Rotation to_shaft(real.tilt);
    const Rotation to_nacelle(-nominal.tilt);
    const double sigma = condition.turbulence_intensity * operation.wind_speed;
    const auto& ratios = operation.sigma_ratios;

    Deviation sum{};
    for (std::size_t n = 0; n < operation.sampling.samples; ++n) {
        const double time = static_cast<double>(n) / operation.sampling.rate;
        const double azimuth = operation.rotor_speed * time;
        const double shake =
            operation.vibration.amplitude * std::sin(2 * pi * operation.vibration.frequency * time);
        const WindVector level{operation.wind_speed + sigma * ratios[0] * wind[0][n],
                               sigma * ratios[1] * wind[1][n], sigma * ratios[2] * wind[2][n]};
        const WindVector true_wind = yaw.sideways(slope.upwards(level));
        const WindVector shaft_wind = to_shaft.upwards(true_wind);

        PathSpeeds speeds = angular_form::path_speeds(shaft_wind, azimuth, real, positions);
        Accelerations signals{};
        for (std::size_t i = 0; i < 3; ++i) {
            const SensorErrors& error = errors.sensors[i];
            const double angle =
                lateral_angle(shaft_wind, azimuth + positions[i], operation.rotor_speed * geometry.radius);
            speeds[i] *= response.gain(angle) * mounted[i].gain;
            if (error.direction != 0) speeds[i] *= direction_gain(angle, error.direction);
            if (error.tunnel != 0)
                speeds[i] += error.tunnel * tunnel_uncertainty(tunnel, geometry.path_angle, speeds[i]);
            signals[i] = accelerometer_signal(azimuth + positions[i] + error.accelerometer, shake);
        }

        const WindReading truth = reading_of(true_wind);
        const WindReading measured = reading_of(
            to_nacelle.upwards(angular_form::shaft_wind(speeds, angular_form::azimuth(signals), nominal)));
        sum.speed += measured.horizontal_speed - truth.horizontal_speed;
        sum.yaw += wrapped(measured.yaw - truth.yaw);
        sum.inclination += measured.inclination - truth.inclination;
    }
    const auto count = static_cast<double>(operation.sampling.samples);
    return {sum.speed / count, sum.yaw / count, sum.inclination / count};
}

}  // namespace spinwind
