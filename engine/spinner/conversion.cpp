#include "engine/spinner/conversion.hpp"

#include <numbers>

namespace spinwind {
namespace {

using std::numbers::sqrt3;

/// a·cos σ + b·sin σ at each sensor's angle σ from sensor 1.
std::array<double, 3> round_the_spinner(double a, double b) {
    return {a, (sqrt3 * b - a) / 2, (-sqrt3 * b - a) / 2};
}

/// The a and b of three such values, whatever has been added to all of them.
std::array<double, 2> amplitudes(const std::array<double, 3>& values) {
    return {(2 * values[0] - values[1] - values[2]) * (1.0 / 3),
            (values[1] - values[2]) * std::numbers::inv_sqrt3};
}

}  // namespace

SensedGravity sensed_gravity(const Accelerations& signals) {
    const auto [a, b] = amplitudes(signals);
    const double size = std::sqrt(a * a + b * b);
    return {{-a / size, -b / size}, size};
}

Accelerations accelerations(Azimuth azimuth) {
    return round_the_spinner(-gravity * azimuth.sine, -gravity * azimuth.cosine);
}

PathSpeeds Conversion::path_speeds(WindVector wind, Azimuth azimuth) const {
    const auto [x, y, z] = to_shaft_.upwards(wind);
    auto speeds =
        round_the_spinner(y * azimuth.sine + z * azimuth.cosine, y * azimuth.cosine - z * azimuth.sine);
    for (double& speed : speeds) speed = constants_.k1 * x + constants_.k2() * speed;
    return speeds;
}

WindVector Conversion::wind(const PathSpeeds& speeds, Azimuth azimuth) const {
    const auto [radial, tangential] = amplitudes(speeds);
    return to_nacelle_.upwards({(speeds[0] + speeds[1] + speeds[2]) / (3 * constants_.k1),
                                (radial * azimuth.sine + tangential * azimuth.cosine) / constants_.k2(),
                                (radial * azimuth.cosine - tangential * azimuth.sine) / constants_.k2()});
}

}  // namespace spinwind
