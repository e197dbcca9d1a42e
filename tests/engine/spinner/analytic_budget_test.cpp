#include "engine/spinner/analytic_budget.hpp"

#include <cmath>

#include "engine/core/statistics.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

const AnalyticInputs published{
    {0.6019, 1.442, 0}, radians(35), {0.000855, 0.00224, radians(0.2)}, 0.1, 0.012};

/// Eq. 22 of Demurtas, Pedersen and Wagner (2017), of three path speeds and k_alpha.
double inflow_angle(const std::array<double, 4>& x) {
    const auto [a, b, c, k_alpha] = x;
    return std::atan(2 * std::sqrt(a * a + b * b + c * c - a * b - a * c - b * c) / (k_alpha * (a + b + c)));
}

}  // namespace

TEST_CASE("the analytic budget gives the published figures") {
    CHECK_THAT(degrees(analytic_budget(published, 10, radians(10)).inflow_angle), WithinAbs(1, 0.05));
    CHECK_THAT(mounting_uncertainty(0.9864, 0.8940), WithinAbs(0.027, 0.0005));
    CHECK_THAT(mounting_uncertainty(0.7934, 0.7516), WithinAbs(0.012, 0.0005));
    const auto budget = analytic_budget(published, 10, radians(6));
    CHECK_THAT(budget.second_turbine, WithinRel(std::hypot(budget.speed, 0.1 / std::sqrt(3), 0.12), 1e-12));
}

TEST_CASE("the inflow angle's uncertainty is that of numerical derivatives at any azimuth") {
    check_property([] {
        const double angle = radians(any_between(1, 60));
        const double azimuth = any_between(0, 2 * pi);
        const auto budget = analytic_budget(published, 9, angle);
        std::array<double, 4> x{0, 0, 0, 1.442};
        for (std::size_t i = 0; i < 3; ++i)
            x[i] = 9 * 0.6019 *
                   (std::cos(angle) - 1.442 * std::sin(angle) * std::cos(azimuth - sensor_spacing[i]));
        double variance = 0;
        for (std::size_t i = 0; i < 4; ++i) {
            auto moved = x;
            moved[i] += 1e-7;
            variance +=
                square((inflow_angle(moved) - inflow_angle(x)) / 1e-7 * (i < 3 ? budget.path_speed : 0.1442));
        }
        RC_ASSERT(std::abs(budget.inflow_angle / std::sqrt(variance) - 1) < 1e-4);
    });
}

TEST_CASE("a short path on a large sphere sees the speed at its centre") {
    const SensorGeometry geometry{100, radians(55), radians(35), 10};
    CHECK_THAT(three_point_path_speed(geometry, 0),
               WithinRel(sphere_path_speed(geometry, radians(55)), 1e-6));
}

}  // namespace spinwind::test
