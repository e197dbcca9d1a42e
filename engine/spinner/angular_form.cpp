#include "engine/spinner/angular_form.hpp"

#include <numbers>

#include "engine/core/statistics.hpp"

namespace spinwind::angular_form {

using std::numbers::sqrt3;

PathSpeeds path_speeds(WindVector shaft_wind, double azimuth, const SpinnerConstants& spinner,
                       const std::array<double, 3>& positions) {
    const double radial = std::sqrt(square(shaft_wind.y) + square(shaft_wind.z));
    const double speed = std::sqrt(square(shaft_wind.x) + square(radial));
    const double alpha = std::atan2(radial, shaft_wind.x);
    const double theta = std::atan2(-shaft_wind.y, -shaft_wind.z) - azimuth;
    const double common = spinner.k1 * std::cos(alpha);
    const double swing = spinner.k2() * std::sin(alpha);
    PathSpeeds speeds{};
    for (std::size_t i = 0; i < 3; ++i) speeds[i] = speed * (common - swing * std::cos(theta - positions[i]));
    return speeds;
}

WindVector shaft_wind(const PathSpeeds& speeds, double azimuth, const SpinnerConstants& spinner) {
    const auto [v1, v2, v3] = speeds;
    const double average = (v1 + v2 + v3) / 3;
    const double spread = std::sqrt(3 * square(v1 - average) + square(v2 - v3));
    const double alpha = std::atan2(spinner.k1 * spread, sqrt3 * spinner.k2() * average);
    const double theta = std::atan2(v2 - v3, sqrt3 * (v1 - average)) + pi;
    const double cos_alpha = std::cos(alpha);
    const double sin_alpha = std::sin(alpha);
    // Eq. 5 is 0/0 when the wind blows across the shaft. There the spread gives the same speed.
    const double speed = std::abs(cos_alpha) > 0.1 ? average / (spinner.k1 * cos_alpha)
                                                   : spread / (sqrt3 * spinner.k2() * sin_alpha);
    const double radial = speed * sin_alpha;
    return {speed * cos_alpha, -radial * std::sin(azimuth + theta), -radial * std::cos(azimuth + theta)};
}

double azimuth(const Accelerations& signals) {
    const auto [p1, p2, p3] = signals;
    return std::atan2(-(2 * p1 - p2 - p3) / 3, -(p2 - p3) / sqrt3);
}

}  // namespace spinwind::angular_form
