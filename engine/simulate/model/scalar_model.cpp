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

/// Eq. 29–34: the wind of each sample, at a condition's turbulence intensity, slope and yaw.
class TrueWind {
public:
    TrueWind(const Operation& operation, const Fluctuations& wind, const Condition& condition)
        : wind_(&wind),
          mean_(operation.wind_speed),
          sigma_(condition.turbulence_intensity * operation.wind_speed),
          ratios_(operation.sigma_ratios),
          slope_(condition.inclination),
          yaw_(condition.yaw) {}

    [[nodiscard]] WindVector at(std::size_t sample) const {
        const auto part = [&](std::size_t i) { return sigma_ * ratios_[i] * (*wind_)[i][sample]; };
        return yaw_.sideways(slope_.upwards({mean_ + part(0), part(1), part(2)}));
    }

private:
    const Fluctuations* wind_;
    double mean_, sigma_;
    std::array<double, 3> ratios_;
    Rotation slope_, yaw_;
};

}  // namespace

WindReading mean_true_reading(const Operation& operation, const Fluctuations& wind,
                              const Condition& condition) {
    const TrueWind true_winds(operation, wind, condition);
    WindReading sum{};
    for (std::size_t n = 0; n < operation.sampling.samples; ++n) {
        const WindReading reading = reading_of(true_winds.at(n));
        sum.horizontal_speed += reading.horizontal_speed;
        sum.yaw += wrapped(reading.yaw - condition.yaw);
        sum.inclination += reading.inclination;
    }
    const auto count = static_cast<double>(operation.sampling.samples);
    return {sum.horizontal_speed / count, condition.yaw + sum.yaw / count, sum.inclination / count};
}

Deviation scalar_deviation(const Operation& operation, const Fluctuations& wind, const Condition& condition,
                           const InstrumentErrors& errors) {
    const auto& [nominal, geometry, response, tunnel] = operation.instrument;
    const SpinnerConstants real = true_constants(operation, errors);
    const std::array mounted{mounting(geometry, errors, 0), mounting(geometry, errors, 1),
                             mounting(geometry, errors, 2)};
    const std::array positions{mounted[0].position, mounted[1].position, mounted[2].position};
    const TrueWind true_winds(operation, wind, condition);
    const Rotation to_shaft(real.tilt);
    const Rotation to_nacelle(-nominal.tilt);

    Deviation sum{};
    for (std::size_t n = 0; n < operation.sampling.samples; ++n) {
        const double time = static_cast<double>(n) / operation.sampling.rate;
        const double azimuth = operation.rotor_speed * time;
        const double shake =
            operation.vibration.amplitude * std::sin(2 * pi * operation.vibration.frequency * time);
        const WindVector true_wind = true_winds.at(n);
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
