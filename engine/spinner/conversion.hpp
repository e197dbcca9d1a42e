#pragma once

#include <numbers>

#include "engine/spinner/wind.hpp"

namespace spinwind {

/// The rotor's azimuth, as the transforms need it.
struct Azimuth {
    double sine = 0, cosine = 1;

    [[nodiscard]] static Azimuth of(double angle) { return {std::sin(angle), std::cos(angle)}; }
    [[nodiscard]] double angle() const { return direction_of(sine, cosine); }
};

/// a·cos σ + b·sin σ at each sensor's angle σ from sensor 1.
[[nodiscard]] inline std::array<double, 3> round_the_spinner(double a, double b) {
    using std::numbers::sqrt3;
    return {a, (sqrt3 * b - a) / 2, (-sqrt3 * b - a) / 2};
}

/// The a and b of three such values, whatever has been added to all of them.
[[nodiscard]] inline std::array<double, 2> amplitudes_of(const std::array<double, 3>& values) {
    return {(2 * values[0] - values[1] - values[2]) * (1.0 / 3),
            (values[1] - values[2]) * std::numbers::inv_sqrt3};
}

struct SensedGravity {
    Azimuth azimuth;
    double size;  ///< Near `gravity` if the accelerometers work; if it is 0 there is no azimuth.
};

/// What all three signals have in common, such as the centripetal acceleration, drops out.
[[nodiscard]] SensedGravity sensed_gravity(const Accelerations& signals);
[[nodiscard]] Accelerations accelerations(Azimuth azimuth);

/// Eq. 1–17 of Pedersen and Gómez Arranz (2018) in their linear form, which has no singular point.
class Conversion {
public:
    explicit Conversion(const SpinnerConstants& constants)
        : constants_(constants), to_shaft_(constants.tilt), to_nacelle_(-constants.tilt) {}

    /// The inverse transform.
    [[nodiscard]] PathSpeeds path_speeds(WindVector wind, Azimuth azimuth) const;
    /// The direct transform.
    [[nodiscard]] WindVector wind(const PathSpeeds& speeds, Azimuth azimuth) const;

    /// What this gives for wind that was measured with other constants. It is exact at any azimuth.
    [[nodiscard]] WindVector from(const Conversion& other, WindVector measured) const {
        return wind(other.path_speeds(measured, {}), {});
    }

private:
    SpinnerConstants constants_;
    Rotation to_shaft_, to_nacelle_;
};

// These two are inline so that a loop over samples can be compiled for vectors.

inline PathSpeeds Conversion::path_speeds(WindVector wind, Azimuth azimuth) const {
    const auto [x, y, z] = to_shaft_.upwards(wind);
    auto speeds =
        round_the_spinner(y * azimuth.sine + z * azimuth.cosine, y * azimuth.cosine - z * azimuth.sine);
    for (double& speed : speeds) speed = constants_.k1 * x + constants_.k2() * speed;
    return speeds;
}

inline WindVector Conversion::wind(const PathSpeeds& speeds, Azimuth azimuth) const {
    const auto [radial, tangential] = amplitudes_of(speeds);
    return to_nacelle_.upwards({(speeds[0] + speeds[1] + speeds[2]) / (3 * constants_.k1),
                                (radial * azimuth.sine + tangential * azimuth.cosine) / constants_.k2(),
                                (radial * azimuth.cosine - tangential * azimuth.sine) / constants_.k2()});
}

}  // namespace spinwind
