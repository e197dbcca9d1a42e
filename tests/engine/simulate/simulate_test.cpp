#include "engine/simulate/simulate.hpp"

#include "engine/simulate/wind/box_generation.hpp"
#include "engine/simulate/wind/box_inspection.hpp"
#include "tests/engine/small_runs.hpp"
#include "tests/support.hpp"

namespace spinwind::test {

TEST_CASE("no two terms share a random stream") {
    std::set<std::size_t> taken{0, 1, 2, 3};
    for (std::size_t extra = 0; extra < max_extra_terms; ++extra) taken.insert(first_extra_stream + extra);
    for (const TermKind& kind : term_kinds()) {
        for (std::size_t sensor = 0; sensor < kind.sensors(); ++sensor)
            CHECK(taken.insert(kind.stream + sensor).second);
    }
}

TEST_CASE("a user's term of size zero leaves the draws of all other terms as they are") {
    Monitor silent;
    for (const std::string points : {"random", "sobol"}) {
        const std::string trials = "monte_carlo: {trials: 200, sensitivity: true, points: " + points + "}\n";
        const Dataset without = simulate(small_scenario(trials), silent);
        const Dataset with = simulate(small_scenario(trials + "budget: {extra: [{name: Nothing, m_s: 0}]}"),
                                      silent, {.threads = 3});
        CHECK(with.numbers("monte_carlo_u_uhor") == without.numbers("monte_carlo_u_uhor"));
        CHECK(with.number("sobol_total") == without.number("sobol_total"));
    }
}

TEST_CASE("a response table and a wind series may be in memory") {
    Listener listener;
    const auto wave = [](double step) {
        return gather(indices(200),
                      [step](std::size_t i) { return std::sin(step * static_cast<double>(i)); });
    };
    Settings settings = small_scenario("turbulence: {source: series}");
    settings.set("turbine.vibration.amplitude_m_s2", 0);
    settings.set_table("turbulence.file",
                       Columns::in_memory("sonic", {{"u", wave(0.3)}, {"v", wave(0.5)}, {"w", wave(0.7)}}));
    settings.set_table("spinner.lateral_response.table",
                       Columns::in_memory("tunnel", {{"angle_deg", std::vector{-90.0, 90.0}},
                                                     {"deviation", std::vector{0.01, 0.01}}}));
    // Every sensor reads 1 % high, and so does the instrument. Turbulence adds a little to the mean
    // horizontal speed.
    CHECK_THAT(simulate(settings, listener).number("deviation"), WithinRel(0.06, 2e-3));
    CHECK(listener.warnings.empty());
}

TEST_CASE("a generated box keeps its memory, and can be inspected there") {
    Monitor silent;
    const Settings settings = settings_from(
        "{points: [64, 4, 4], spacing_m: [8, 30, 30], turbulence_intensity: 0.1, wind_speed_m_s: 10}");
    std::optional<BoxMaker> maker(std::in_place, read_box_request(settings, silent), silent);
    const auto first = std::make_shared<const Dataset>(maker->generate(1, silent));
    const auto u = first->numbers("u");
    CHECK(maker->generate(2, silent).numbers("u") != u);
    CHECK(maker->generate(1, silent).numbers("u") == u);
    maker.reset();
    CHECK(first->numbers("u") == u);
    CHECK_THAT(inspect_box(Settings::from("test").set_results("box", first), silent).number("box_stress"),
               WithinRel(1.0, 1e-5));
}

}  // namespace spinwind::test
