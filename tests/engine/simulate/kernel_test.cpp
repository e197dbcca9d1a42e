#include <algorithm>
#include <cmath>
#include <random>

#include "engine/simulate/model/period_model.hpp"
#include "engine/simulate/wind/realisations.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

Fluctuations noise(std::size_t samples, unsigned seed) {
    std::mt19937 engine(seed);
    Fluctuations wind;
    for (auto& component : wind) {
        std::vector<double> values(samples);
        for (double& value : values)
            value = Distribution{}.quantile((static_cast<double>(engine()) + 0.5) / 0x1p32);
        component = standardised(values);
    }
    return wind;
}

Operation reference_operation(double wind_speed, std::size_t samples) {
    return {{{0.6019, 1.442, radians(5)},
             {1, radians(55), radians(35), 0.1},
             {0.025, 1.9, 4, {}},
             {0.000855, 0.00224, radians(0.2)}},
            wind_speed,
            1.3,
            radians(0.4),
            {0.4, 9},
            {1, 0.8, 0.5},
            {10, samples}};
}

Operation any_operation() {
    Operation operation =
        reference_operation(any_between(2, 25), static_cast<std::size_t>(any_between(2, 1200)));
    operation.instrument.constants = {any_between(0.4, 1.5), any_between(0.6, 2.5),
                                      radians(any_between(-8, 8))};
    operation.instrument.geometry.radius = any_between(0.5, 2);
    operation.rotor_speed = any_between(0, 3);
    return operation;
}

Condition any_condition() {
    return {any_between(0, 0.4), radians(any_between(-20, 20)), radians(any_between(-180, 180))};
}

/// Up to three times the default uncertainty of every input.
InstrumentErrors any_errors() {
    InstrumentErrors errors;
    for (const auto& kind : term_kinds()) {
        if (!kind.is_simulated()) continue;
        const double usual = kind.name == wind_tunnel_term ? 1 : std::stod(kind.default_value);
        for (std::size_t sensor = 0; sensor < kind.sensors(); ++sensor)
            kind.set(errors, sensor, any_between(-3, 3) * usual * kind.unit.in_si);
    }
    errors.k1 = any_between(-0.05, 0.05);
    return errors;
}

/// The formula with noise of up to 1 %, at steps that differ tenfold. The mean step is from 0.5° to 10°.
Curve any_table(const LateralResponse& formula) {
    std::mt19937 engine(*rc::gen::arbitrary<unsigned>());
    const auto uniform = [&engine] { return static_cast<double>(engine()) / 0x1p32; };
    const double step = radians(0.5 * std::pow(20, any_between(0, 1)));
    const double scatter = std::pow(10, any_between(-5, -2));
    Curve table;
    double angle = radians(any_between(-90, -20));
    while (angle < radians(80)) {
        table.x.push_back(angle);
        table.y.push_back(formula.gain(angle) - 1 + scatter * (2 * uniform() - 1));
        angle += step * (0.18 + 1.64 * uniform());
    }
    return table;
}

Curve noisy_table(const LateralResponse& formula, int step) {
    Curve table;
    for (int angle = -70; angle <= 70; angle += step) {
        table.x.push_back(radians(angle));
        table.y.push_back(formula.gain(radians(angle)) - 1 + 5e-4 * std::sin(angle * angle));
    }
    return table;
}

/// The larger of the two differences, in units of the promised 2e-5 m/s and 5e-4°.
double distance(const Deviation& a, const Deviation& b) {
    if (!std::isfinite(a.speed + a.yaw + a.inclination + b.speed + b.yaw + b.inclination)) return INFINITY;
    return std::max({std::abs(a.speed - b.speed) / 2e-5, std::abs(a.yaw - b.yaw) / radians(5e-4),
                     std::abs(a.inclination - b.inclination) / radians(5e-4)});
}

double distance_from_scalar(const Operation& operation, const Fluctuations& wind, const Condition& condition,
                            const InstrumentErrors& errors) {
    const PeriodModel scalar(operation, find_target("scalar"));
    const Deviation plain = scalar.deviation(wind, condition);
    const Deviation erring = scalar.deviation(wind, condition, errors);
    double worst = 0;
    for (const auto& target : vector_targets()) {
        const PeriodModel model(operation, target);
        worst = std::max(
            {worst, distance(model.deviation(wind, condition), plain),
             distance(model.deviation(wind, condition, errors), erring),
             distance({model.speed_deviation(wind, condition, errors), 0, 0}, {erring.speed, 0, 0})});
    }
    return worst;
}

}  // namespace

TEST_CASE("every target agrees with the scalar model for any turbine and errors") {
    check_property([] {
        const Operation operation = any_operation();
        const auto wind = noise(operation.sampling.samples, *rc::gen::arbitrary<unsigned>());
        RC_ASSERT(distance_from_scalar(operation, wind, any_condition(), any_errors()) < 1);
    });
}

TEST_CASE("every target agrees with the scalar model for any lateral response") {
    check_property([] {
        Operation operation = reference_operation(any_between(4, 16), 1000);
        auto& response = operation.instrument.response;
        response = {any_between(-0.05, 0.05), any_between(0.5, 4), any_between(1, 6), {}};
        if (*rc::gen::arbitrary<bool>()) {
            auto& table = response.measured.emplace();
            for (int angle = -60; angle <= 80; angle += 10) {
                table.x.push_back(radians(angle));
                table.y.push_back(any_between(-0.02, 0.02));
            }
        }
        RC_ASSERT(distance_from_scalar(operation, noise(1000, 1), any_condition(), any_errors()) < 1);
    });
}

TEST_CASE("every target agrees with the scalar model for uneven and noisy tables") {
    check_property([] {
        Operation operation = reference_operation(any_between(4, 25), 6000);
        operation.instrument.response.measured = any_table(operation.instrument.response);
        const Condition condition{any_between(0, 0.3), radians(any_between(-15, 15)),
                                  radians(any_between(-30, 30))};
        RC_ASSERT(distance_from_scalar(operation, noise(6000, 1), condition, any_errors()) < 1);
    });
}

TEST_CASE("the pieces of a response are right at every angle of their window") {
    check_property([] {
        LateralResponse response{0.025, 1.9, any_between(1, 6), {}};
        if (*rc::gen::arbitrary<bool>()) response.measured = any_table(response);
        for (const auto& pieces : kernel::fit_pieces(response, radians(any_between(0, 20)))) {
            const bool has_ends = kernel::piece_layouts[pieces.layout].comparisons > 0;
            for (int step = 1; step < 3200; ++step) {
                const double place = pieces.first_cell - 0.5 + step / 100.0;
                const auto piece = has_ends
                                       ? std::ranges::lower_bound(pieces.ends, place) - pieces.ends.begin()
                                       : step / 100;
                double gain = 0;
                for (std::size_t power = 4; power-- > 0;)
                    gain = gain * place + pieces.coefficients[power][piece];
                RC_ASSERT(std::abs(gain - response.gain(std::atan(place / pieces.cells_per_tangent))) < 8e-7);
            }
        }
    });
}

TEST_CASE("the formula and common tables fit into registers over the angles of class B") {
    LateralResponse response{0.025, 1.9, 4, {}};
    CHECK(kernel::fit_pieces(response, radians(10)).back().half_width > radians(50));
    for (const auto& [step, half_width] : {std::pair(5, 50), std::pair(2, 40), std::pair(1, 25)}) {
        const auto windows = kernel::fit_pieces({0, 0, 1, noisy_table(response, step)}, radians(10));
        CHECK(windows.back().half_width > radians(half_width));
    }
}

TEST_CASE("steps of a table scatter no more than promised, whatever the wind") {
    check_property([] {
        const auto samples = static_cast<std::size_t>(std::pow(10, any_between(2, 4)));
        Operation operation = reference_operation(any_between(4, 25), samples);
        LateralResponse& response = operation.instrument.response;
        response.measured = any_table(response);
        const auto steps = kernel::fit_steps(operation);
        if (!steps) return;
        // The same angle in every sample: only the dither can make their mean right.
        const double place = any_between(-1, 1) * steps->steps_per_tangent;
        const double below = std::floor(place) + static_cast<double>(steps->gains.size()) / 2;
        const auto gain_at = [&](double step) { return steps->gains[std::lround(step)]; };
        const double expected =
            std::lerp(1.0 * gain_at(below), gain_at(below + 1), place - std::floor(place));
        double sum = 0;
        for (std::size_t n = 0; n < samples; ++n) sum += gain_at(place + steps->dither[n]);
        // One sensor alone has √3 times the scatter of three.
        RC_ASSERT(std::abs(sum / static_cast<double>(samples) - expected) < 2e-6);
        const double angle = std::atan(std::floor(place) / steps->steps_per_tangent);
        RC_ASSERT(std::abs(gain_at(below) - response.gain(angle)) < 1e-7);
    });
}

TEST_CASE("a steady wind on a standing rotor keeps its accuracy with a table") {
    Operation operation = reference_operation(25, 6000);
    operation.rotor_speed = 0;
    operation.instrument.response.measured = noisy_table(operation.instrument.response, 1);
    const auto wind = noise(6000, 1);
    for (int yaw = 1; yaw < 10; ++yaw)  // sensor 1 sees nearly the yaw angle, which is a row of the table
        CHECK(distance_from_scalar(operation, wind, {0, 0, radians(yaw)}, {}) < 1);
}

TEST_CASE("a lateral angle that hardly leaves a corner of the table keeps its accuracy") {
    check_property([] {
        Operation operation = reference_operation(any_between(4, 25), 6000);
        operation.instrument.constants.tilt = operation.tilt_increase = 0;
        const Curve table = any_table(operation.instrument.response);
        operation.instrument.response.measured = table;
        const double corner = -*std::ranges::lower_bound(table.x, radians(-15));
        operation.rotor_speed = std::tan(corner + any_between(-2e-4, 2e-4)) * operation.wind_speed;
        const auto small = [] { return std::pow(10, any_between(-5, -1)); };
        const Condition condition{small(), 0, small()};
        const auto wind = noise(6000, 1);
        RC_ASSERT(distance_from_scalar(operation, wind, condition, {}) < 1);
        const PeriodModel model(operation, find_target("auto"));
        RC_ASSERT(distance(model.deviations(wind, {&condition, 1})[0], model.deviation(wind, condition)) ==
                  0);
    });
}

TEST_CASE("the formula has a near polynomial, and common tables have steps") {
    Operation operation = reference_operation(16, 6000);
    const auto near = kernel::fit_response(operation).near;
    REQUIRE(near);
    CHECK(std::atan(std::sqrt(near.value().largest_divisor - near.value().shift)) > radians(55));
    operation.instrument.response.measured = noisy_table(operation.instrument.response, 1);
    CHECK(kernel::fit_response(operation).steps);
    operation.sampling.samples = 10;
    CHECK_FALSE(kernel::fit_response(operation).steps);
}

TEST_CASE("conditions that share their work have the bits of those that run alone") {
    const auto wind = noise(5000, 6);
    std::vector<Condition> conditions{{0.3, 0.2, 0}};
    for (int yaw = -10; yaw <= 10; ++yaw) conditions.push_back({0.1, 0.2, radians(yaw)});
    conditions.push_back({0.1, -0.2, radians(10)});
    for (const auto& target : vector_targets()) {
        const PeriodModel model(reference_operation(6, 5000), target);
        const auto together = model.deviations(wind, conditions);
        for (std::size_t i = 0; i < conditions.size(); ++i)
            CHECK(distance(together[i], model.deviation(wind, conditions[i])) == 0);
    }
}

TEST_CASE("every target agrees with the scalar model in calms and reverse flow") {
    auto wind = noise(6000, 2);
    wind[0][100] = -2;  // a dead calm at the intensity below
    wind[1][100] = wind[2][100] = 0;
    REQUIRE(std::ranges::count_if(wind[0], [](float u) { return u < -2; }) > 50);
    CHECK(distance_from_scalar(reference_operation(4, 6000), noise(6000, 2), {0.36, radians(15), radians(10)},
                               {}) < 1);
    for (const auto& target : vector_targets()) {
        // A calm has no direction, so only the speed can be compared.
        const Condition calm{0.5, 0, 0};
        const Deviation deviation = PeriodModel(reference_operation(4, 6000), target).deviation(wind, calm);
        const Deviation scalar =
            PeriodModel(reference_operation(4, 6000), find_target("scalar")).deviation(wind, calm);
        CHECK_THAT(deviation.speed, WithinAbs(scalar.speed, 2e-5));
        CHECK(std::isfinite(deviation.yaw + deviation.inclination));
    }
}

TEST_CASE("sample counts need not be multiples of the vector width") {
    for (const std::size_t samples : {2, 3, 7, 15, 16, 17, 31, 255, 256, 257, 513, 5999}) {
        CAPTURE(samples);
        CHECK(distance_from_scalar(reference_operation(8, samples), noise(samples, 3), {0.2, 0.1, -0.1}, {}) <
              1);
    }
}

TEST_CASE("an ideal instrument has no deviation") {
    check_property([] {
        Operation operation = any_operation();
        operation.instrument.response.amplitude = operation.tilt_increase = operation.vibration.amplitude = 0;
        const auto wind = noise(operation.sampling.samples, 4);
        const Condition condition = any_condition();
        RC_ASSERT(distance(PeriodModel(operation, find_target("scalar")).deviation(wind, condition), {}) <
                  1e-6);
        for (const auto& target : vector_targets())
            RC_ASSERT(distance(PeriodModel(operation, target).deviation(wind, condition), {}) < 1);
    });
}

TEST_CASE("an error in k1 alone scales the wind speed") {
    Operation operation = reference_operation(10, 100);
    operation.instrument.response.amplitude = operation.tilt_increase = operation.vibration.amplitude = 0;
    InstrumentErrors errors;
    errors.k1 = 0.02;
    const auto deviation =
        PeriodModel(operation, find_target("auto")).deviation(noise(100, 5), {0, 0, 0.3}, errors);
    CHECK(distance(deviation, {0.2, 0, 0}) < 1);
}

}  // namespace spinwind::test
