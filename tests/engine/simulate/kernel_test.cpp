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
