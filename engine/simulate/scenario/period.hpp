#pragma once

#include <array>
#include <cstddef>

#include "engine/spinner/sensor.hpp"
#include "engine/spinner/wind.hpp"
#include "mann/simd/floats.hpp"

/// What goes into one simulated period, and what comes out.
namespace spinwind {

/// One realisation of the turbulence: u, v and w, each with zero mean and unit variance, padded with zeros.
using Fluctuations = std::array<mann::Floats, 3>;

struct Instrument {
    SpinnerConstants constants{};  ///< As the conversion box is set.
    SensorGeometry geometry{};
    LateralResponse response;
    TunnelUncertainty tunnel;
};

/// The nacelle's sideways vibration.
struct Vibration {
    double amplitude = 0;  ///< In m/s².
    double frequency = 0;  ///< In Hz.
};

struct Sampling {
    double rate = 0;  ///< In Hz.
    std::size_t samples = 0;
};

[[nodiscard]] inline std::size_t bytes_of_realisation(const Sampling& sampling) {
    return 3 * sizeof(float) * mann::padded(sampling.samples);
}

/// The turbine and its instrument at one mean wind speed.
struct Operation {
    Instrument instrument;
    double wind_speed = 0;
    double rotor_speed = 0;  ///< In rad/s.
    double tilt_increase = 0;
    Vibration vibration;
    std::array<double, 3> sigma_ratios{};
    Sampling sampling;
};

struct Condition {
    double turbulence_intensity, inclination, yaw;

    auto operator<=>(const Condition&) const = default;
};

struct SensorErrors {
    double tunnel = 0;        ///< In standard uncertainties of the calibration.
    double longitudinal = 0;  ///< In m, towards the nacelle.
    double direction = 0;
    double path_angle = 0;
    double lateral = 0;  ///< In m, along the rotation.
    double accelerometer = 0;
};

struct InstrumentErrors {
    double k1 = 0, k_alpha = 0;  ///< Of the true constants, as fractions of those in the box.
    std::array<SensorErrors, 3> sensors;
};

/// The mean over the period of measured minus true.
struct Deviation {
    double speed, yaw, inclination;
};

/// The constants that the real spinner has, which the box does not know.
[[nodiscard]] inline SpinnerConstants true_constants(const Operation& operation,
                                                     const InstrumentErrors& errors) {
    const auto& nominal = operation.instrument.constants;
    return {nominal.k1 * (1 + errors.k1), nominal.k_alpha * (1 + errors.k_alpha),
            nominal.tilt + operation.tilt_increase};
}

/// A sensor as it is mounted.
struct Mounting {
    double position;  ///< From where sensor 1 belongs.
    double gain;      ///< The part that does not depend on the flow.
};

[[nodiscard]] inline Mounting mounting(const SensorGeometry& geometry, const InstrumentErrors& errors,
                                       std::size_t sensor) {
    const auto& error = errors.sensors[sensor];
    return {sensor_spacing[sensor] + error.lateral / geometry.radius,
            path_angle_gain(geometry, error.path_angle) * longitudinal_gain(geometry, error.longitudinal)};
}

}  // namespace spinwind
