#pragma once

#include "engine/spinner/wind.hpp"

namespace spinwind {

/// The rotor's azimuth, as the transforms need it.
struct Azimuth {
    double sine = 0, cosine = 1;

    [[nodiscard]] static Azimuth of(double angle) { return {std::sin(angle), std::cos(angle)}; }
    [[nodiscard]] double angle() const { return direction_of(sine, cosine); }
};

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

}  // namespace spinwind
