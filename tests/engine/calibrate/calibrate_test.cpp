#include <fmt/format.h>

#include <cmath>

#include "engine/calibrate/calibrate.hpp"
#include "engine/core/angle.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "hardware/telegram/telegram.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

using Numbers = std::vector<double>;

/// Eq. 1–3 of Pedersen and Gómez Arranz (2018), with the wind at `inflow` to the shaft and `turn` around it.
Columns path_columns(double speed, double inflow, double k1, double k_alpha, const Numbers& turns,
                     const Numbers& gains = {1, 1, 1}) {
    std::vector<Columns::InMemory> columns{
        {"azimuth_deg", gather(turns, [](double turn) { return degrees(turn); })}};
    for (std::size_t i = 0; i < 3; ++i) {
        const auto path_speed = [&](double turn) {
            return gains[i] * speed * k1 *
                   (std::cos(inflow) -
                    k_alpha * std::sin(inflow) * std::cos(turn + 2 * pi / 3 * static_cast<double>(i)));
        };
        columns.push_back({fmt::format("v{}_m_s", i + 1), gather(turns, path_speed)});
    }
    return Columns::in_memory("samples", columns);
}

Numbers even_steps(std::size_t count, double step) {
    return gather(indices(count), [step](std::size_t i) { return step * static_cast<double>(i); });
}

}  // namespace

TEST_CASE("converting wind to path speeds and back gives the wind") {
    check_property([] {
        Listener listener;
        Settings settings = Settings::from("test")
                                .set("k1", any_between(0.3, 2))
                                .set("k_alpha", any_between(0.3, 2))
                                .set("tilt_deg", any_between(-10, 10));
        const Numbers wind{any_between(1, 30), any_between(-80, 80), any_between(-40, 40)};
        const Columns::InMemory azimuth{"azimuth_deg", Numbers{any_between(0, 360)}};
        const Dataset paths =
            convert_samples(settings.set("to", "paths"),
                            Columns::in_memory("wind", {azimuth,
                                                        {"u_hor_m_s", Numbers{wind[0]}},
                                                        {"yaw_deg", Numbers{wind[1]}},
                                                        {"inclination_deg", Numbers{wind[2]}}}),
                            listener);
        const auto column = [&paths](const char* name) {
            return Columns::InMemory{name, paths.numbers(name)};
        };
        const Dataset back = convert_samples(
            settings.set("to", "wind"),
            Columns::in_memory("paths", {azimuth, column("v1_m_s"), column("v2_m_s"), column("v3_m_s")}),
            listener);
        RC_ASSERT(std::abs(back.number("u_hor_m_s") - wind[0]) < 1e-10);
        RC_ASSERT(std::abs(back.number("yaw_deg") - wind[1]) < 1e-9);
        RC_ASSERT(std::abs(back.number("inclination_deg") - wind[2]) < 1e-9);
        RC_ASSERT(listener.warnings.empty());
    });
}

TEST_CASE("path speeds at a known inflow angle give k_alpha") {
    Listener listener;
    const Dataset found =
        calibrate_angle(settings_from("{method: inflow, inflow_angle_deg: 10, k_alpha: 2}"),
                        path_columns(9, radians(10), 0.6, 1.4, even_steps(12, 0.5)), listener);
    CHECK_THAT(found.number("k_alpha"), WithinRel(1.4, 1e-12));
    CHECK_THAT(found.number("f_alpha"), WithinRel(0.7, 1e-12));
}

TEST_CASE("a yawing test in steady wind gives the factor on k_alpha") {
    constexpr double factor = 1.3;
    const Numbers yaws =
        gather(even_steps(6000, 2 * pi / 1500), [](double phase) { return radians(70) * std::sin(phase); });
    // A box whose k_alpha is too low reads the wind across the shaft too high by the factor.
    const auto speeds =
        gather(yaws, [](double yaw) { return 8 * std::hypot(std::cos(yaw), factor * std::sin(yaw)); });
    const auto read_yaws =
        gather(yaws, [](double yaw) { return degrees(std::atan(factor * std::tan(yaw))); });
    const auto samples = Columns::in_memory(
        "test", {{"u_hor_m_s", speeds},
                 {"yaw_deg", read_yaws},
                 {"inclination_deg", Numbers(yaws.size())},
                 {"nacelle_deg", gather(yaws, [](double yaw) { return 200 - degrees(yaw); })}});
    for (const std::string method : {"wsr", "ggref", "tantan"}) {
        Listener listener;
        const Dataset found = calibrate_angle(
            settings_from("{tilt_deg: 0, k_alpha: 2, method: " + method + "}"), samples, listener);
        CHECK_THAT(found.number("k_alpha"), WithinRel(2 * factor, 1e-4));
        CHECK_THAT(found.number("wind_speed"), WithinRel(8.0, 1e-4));
    }
}

TEST_CASE("the internal calibration finds each sensor's gain") {
    Listener listener;
    const Numbers gains{1.03, 0.99, 0.98};
    const Dataset found =
        calibrate_internal(Settings::from("test"),
                           path_columns(9, radians(8), 0.6, 1.4, even_steps(800, 0.15), gains), listener);
    for (std::size_t i = 0; i < 3; ++i) {
        CHECK_THAT(found.numbers("f1").at(i), WithinRel(gains[i], 1e-9));
        CHECK_THAT(found.numbers("f2").at(i), WithinRel(gains[i], 1e-9));
    }
    CHECK(
        found.texts("warning") ==
        std::vector<std::string>{"the samples cover only 19 revolutions of the rotor. Record 100 or more."});
}

TEST_CASE("the zero wind calibration gives the means, and warns of a row with a gap") {
    Listener listener;
    const auto samples = Columns::in_memory("covered", {{"v1_m_s", Numbers{0.01, 0.03, 9}},
                                                        {"v2_m_s", Numbers{0, 0, no_value}},
                                                        {"v3_m_s", Numbers{-0.02, -0.02, 9}}});
    const Dataset found = calibrate_zero_wind(Settings::from("test"), samples, listener);
    CHECK_THAT(found.numbers("offset").at(0), WithinAbs(0.02, 1e-15));
    CHECK_THAT(found.numbers("standard_error").at(0), WithinAbs(0.01, 1e-15));
    CHECK(contains(listener.warnings.at(0), "covered:4: a value is missing in 1 row"));
    CHECK(found.texts("warning") == listener.warnings);
}

TEST_CASE("the tunnel calibration gives the line, and turns it onto the path") {
    Listener listener;
    const Numbers measured = even_steps(12, 1.5);
    const auto points = Columns::in_memory(
        "tunnel", {{"measured_m_s", measured},
                   {"tunnel_m_s", gather(measured, [](double speed) { return 1.2 * speed + 0.1; })}});
    const Dataset found = calibrate_tunnel(settings_from("path_angle_deg: 60"), points, listener);
    CHECK_THAT(found.number("box_slope"), WithinRel(0.6, 1e-12));
    CHECK_THAT(found.number("box_offset"), WithinRel(0.05, 1e-10));
    CHECK(contains(refusal([&] {
                       static_cast<void>(
                           calibrate_tunnel(settings_from("path_angle_deg: 85"), points, listener));
                   }),
                   "test.yaml:1: path_angle_deg is \"85\""));
}

TEST_CASE("the speed calibration takes only high wind from a turning rotor") {
    Listener listener;
    const auto records = Columns::in_memory(
        "records", {{"reference_m_s", Numbers{8, 16, 20}}, {"u_hor_m_s", Numbers{4, 9.6, 12}}});
    const Dataset found = calibrate_speed(settings_from("k1: 2"), records, listener);
    CHECK(found.number("records") == 2);
    CHECK_THAT(found.number("k1"), WithinRel(1.2, 1e-12));
}

}  // namespace spinwind::test
