#include "engine/spinner/angular_form.hpp"
#include "engine/spinner/sensor.hpp"
#include "tests/property.hpp"

namespace spinwind::test {

TEST_CASE("the scalar transforms give the expected conversions both ways") {
    for (auto row : expected_rows("conversion.csv")) {
        const SpinnerConstants spinner{row["k1"], row["k_alpha"], radians(row["tilt_deg"])};
        const double azimuth = radians(row["azimuth_deg"]);
        const WindVector wind =
            vector_of({row["u_hor_m_s"], radians(row["yaw_deg"]), radians(row["inclination_deg"])});
        const PathSpeeds expected{row["v1_m_s"], row["v2_m_s"], row["v3_m_s"]};
        const auto speeds = angular_form::path_speeds(Rotation(spinner.tilt).upwards(wind), azimuth, spinner);
        for (std::size_t i = 0; i < 3; ++i) CHECK_THAT(speeds[i], WithinAbs(expected[i], 1e-9));

        const auto reading =
            reading_of(Rotation(-spinner.tilt).upwards(angular_form::shaft_wind(expected, azimuth, spinner)));
        CHECK_THAT(reading.horizontal_speed, WithinAbs(row["u_hor_m_s"], 1e-9));
        CHECK_THAT(degrees(wrapped(reading.yaw - radians(row["yaw_deg"]))), WithinAbs(0, 1e-9));
        CHECK_THAT(degrees(reading.inclination), WithinAbs(row["inclination_deg"], 1e-9));
    }
}

TEST_CASE("the direct transform undoes the inverse") {
    check_property([] {
        const SpinnerConstants spinner{any_between(0.3, 2), any_between(0.3, 3), 0};
        const WindVector wind{any_between(-30, 30), any_between(-30, 30), any_between(-30, 30)};
        const double azimuth = any_between(-100, 100);
        const auto back =
            angular_form::shaft_wind(angular_form::path_speeds(wind, azimuth, spinner), azimuth, spinner);
        RC_ASSERT(std::hypot(back.x - wind.x, back.y - wind.y, back.z - wind.z) < 1e-9);
    });
}

TEST_CASE("the accelerometers give the azimuth whatever they have in common") {
    check_property([] {
        const double azimuth = any_between(-pi, pi);
        const double common = any_between(-20, 20);
        Accelerations signals{};
        for (std::size_t i = 0; i < 3; ++i)
            signals[i] = common - gravity * std::sin(azimuth + sensor_spacing[i]);
        RC_ASSERT(std::abs(wrapped(angular_form::azimuth(signals) - azimuth)) < 1e-12);
    });
}

TEST_CASE("mounting errors have the sizes that Pedersen and Gomez Arranz give") {
    const SensorGeometry geometry{1, radians(55), radians(35), 0.1};
    CHECK_THAT(100 * (longitudinal_gain(geometry, 0.01) - 1), WithinAbs(0.45, 0.005));
    CHECK_THAT(100 * (1 - path_angle_gain(geometry, radians(1))), WithinAbs(1.24, 0.005));
}

TEST_CASE("a measured response is read with the wind tunnel's sign and held beyond its ends") {
    const LateralResponse response{0, 0, 1, Curve{{-0.4, 0, 0.4}, {0.02, 0, -0.01}}};
    CHECK_THAT(response.gain(0.2), WithinAbs(1.01, 1e-12));
    CHECK_THAT(response.gain(-1.0), WithinAbs(0.99, 1e-12));
}

}  // namespace spinwind::test
