#include "engine/spinner/conversion.hpp"

namespace spinwind {

SensedGravity sensed_gravity(const Accelerations& signals) {
    const auto [a, b] = amplitudes_of(signals);
    const double size = std::sqrt(a * a + b * b);
    return {{-a / size, -b / size}, size};
}

Accelerations accelerations(Azimuth azimuth) {
    return round_the_spinner(-gravity * azimuth.sine, -gravity * azimuth.cosine);
}

}  // namespace spinwind
