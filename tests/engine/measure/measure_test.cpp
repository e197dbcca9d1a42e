#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/measure/curve/power_curve.hpp"
#include "engine/measure/measure.hpp"
#include "engine/simulate/simulate.hpp"
#include "tests/engine/small_runs.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

Dataset measured(const Settings& settings) {
    Monitor silent;
    return measure::measure(settings, silent);
}

constexpr std::size_t bin_of_8_m_s = 10;
constexpr std::size_t reference_curve = 0;
constexpr std::size_t spinner_curve = 1;

}  // namespace

TEST_CASE("a campaign in memory gives its transfer function, curves and category A") {
    Listener listener;
    const Dataset results = measure::measure(small_campaign(), listener);
    REQUIRE(results.numbers("transfer_bin").at(bin_of_8_m_s) == 8);
    CHECK_THAT(results.numbers("transfer_spinner").at(bin_of_8_m_s), WithinRel(7.2, 1e-12));
    CHECK_THAT(results.number("f1"), WithinRel(0.9, 1e-12));
    for (const std::size_t curve : {reference_curve, spinner_curve}) {
        CHECK_THAT(results.slice("curve_power", curve).at(bin_of_8_m_s), WithinRel(800.0, 1e-12));
        CHECK_THAT(results.slice("curve_u_a", curve).at(bin_of_8_m_s), WithinRel(10 / std::sqrt(3.0), 1e-12));
    }
    CHECK(results.texts("warning") == listener.warnings);
    CHECK(results.texts("check").front() == "database");
    CHECK(results.number("check_outcome") == 2);  // 17.5 hours are too few
}

TEST_CASE("the mast's terms are those of Eq. 35, and reach the power through the curve's slope") {
    const Dataset results = measured(small_campaign("uncertainty: {terrain_percent: 3}"));
    const double expected =
        std::sqrt(square(0.05) + square(0.08) / 3 + square(0.05 + 0.04) / 3 + square(0.24));
    CHECK_THAT(results.slice("curve_u_wind_speed", reference_curve).at(bin_of_8_m_s),
               WithinRel(expected, 1e-12));
    CHECK_THAT(results.slice("curve_u_wind", reference_curve).at(bin_of_8_m_s),
               WithinRel(100 * expected, 1e-10));
}

TEST_CASE("a user's term adds its square to the budgets of its signal, and to no other") {
    const Dataset plain = measured(small_campaign());
    const auto added = [&plain](const Dataset& with, const char* name, std::size_t curve) {
        return std::sqrt(std::abs(square(with.slice(name, curve).at(bin_of_8_m_s)) -
                                  square(plain.slice(name, curve).at(bin_of_8_m_s))));
    };
    const Dataset of_spinner =
        measured(small_campaign("uncertainty: {extra: [{name: Ice, of: spinner_speed, percent: 2}]}"));
    CHECK_THAT(added(of_spinner, "curve_u_wind_speed", spinner_curve), WithinRel(0.16, 1e-9));
    CHECK(added(of_spinner, "curve_u_wind_speed", reference_curve) == 0);

    Settings by_table = small_campaign("uncertainty: {extra: [{name: Meter, of: power}]}");
    by_table.set_table("uncertainty.extra.Meter.table",
                       Columns::in_memory("meter", {{"wind_speed_m_s", std::vector{4.0, 12.0}},
                                                    {"value", std::vector{10.0, 30.0}}}));
    const Dataset of_power = measured(by_table);
    CHECK_THAT(added(of_power, "curve_u", reference_curve), WithinRel(20.0, 1e-9));
    CHECK(added(of_power, "curve_u_wind_speed", spinner_curve) == 0);
}

TEST_CASE("a simulation in memory gives u_Uhor without the terms that the function absorbs") {
    Monitor silent;
    const auto simulation = std::make_shared<const Dataset>(
        simulate(small_scenario("budget: {inputs: {k1_percent: 3}, extra: [{name: Ice, m_s: 0.2}, {name: "
                                "Paint, m_s: 5, absorbed: true}]}"),
                 silent));
    const Dataset results = measured(small_campaign().set_results("uncertainty.simulation", simulation));
    const auto at_6_m_s = [&simulation](const std::string& term) {
        return simulation->number("budget_" + term);
    };
    double variance =
        square(at_6_m_s("wind_tunnel_1") + at_6_m_s("wind_tunnel_2") + at_6_m_s("wind_tunnel_3")) +
        square(0.2);
    for (const char* term : {"k_alpha", "operational", "acquisition", "algorithm"})
        variance += square(at_6_m_s(term));
    CHECK_THAT(results.numbers("transfer_u_uhor").at(6), WithinRel(std::sqrt(variance), 1e-10));
}

TEST_CASE("a filter keeps just the records within its limits") {
    check_property([] {
        const double low = any_between(3, 19);
        const Settings settings =
            small_campaign(fmt::format("filters: [{{column: reference_speed, min: {}}}]", low));
        RC_ASSERT(measured(settings).number("records_used") == 3 * (41 - std::ceil(2 * low)));
    });
}

TEST_CASE("the free sectors are just the directions that no obstacle disturbs") {
    check_property([] {
        const std::vector disturbed{measure::Sector::around(any_between(0, 360), any_between(10, 120)),
                                    measure::Sector::around(any_between(0, 360), any_between(10, 120))};
        const double direction = measure::compass(any_between(0, 360) + 1e-5 * pi);
        const auto holds = [direction](const measure::Sector& sector) { return sector.holds(direction); };
        RC_ASSERT(std::ranges::any_of(measure::free_sectors(disturbed), holds) !=
                  std::ranges::any_of(disturbed, holds));
    });
}

TEST_CASE("the energy of constant power is its share of the Rayleigh year") {
    check_property([] {
        const double mean = any_between(4, 11);
        const auto above = [mean](double speed) { return std::exp(-pi / 4 * square(speed / mean)); };
        const auto [within, extrapolated] =
            measure::yearly_energy({{4, 9, 15}, {1000, 1000, 1000}}, {mean}, 25);
        RC_ASSERT(std::abs(within - 8760 * (above(4) - above(15))) < 1e-8);
        RC_ASSERT(std::abs(extrapolated - 8760 * (above(4) - above(25))) < 1e-8);
    });
}

TEST_CASE("dry air at sea level has the standard density") {
    CHECK_THAT(measure::air_density(288.15, 101'325, 0), WithinAbs(1.225, 5e-5));
}

}  // namespace spinwind::test
