#include <algorithm>
#include <cmath>
#include <numbers>

#include "mann/box/sampler.hpp"
#include "mann/generate/resampling.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

/// Every `step`-th value of a box's line, for `count` samples.
mann::MeasuredLine line_from(const mann::Box& box, mann::GridLine place, std::size_t step,
                             std::size_t count) {
    mann::MeasuredLine line;
    line.position = {static_cast<double>(place[0]), static_cast<double>(place[1])};
    line.step = static_cast<double>(step);
    for (std::size_t component = 0; component < 3; ++component) {
        const auto values = mann::values_along(box, place, component);
        for (std::size_t i = 0; i < count; ++i) line.components[component].push_back(values[i * step]);
    }
    return line;
}

double largest_miss(const mann::Box& box, const mann::MeasuredLine& line) {
    const mann::GridLine place{static_cast<std::size_t>(line.position[0]),
                               static_cast<std::size_t>(line.position[1])};
    const auto found = line_from(box, place, static_cast<std::size_t>(line.step), line.size());
    double miss = 0;
    for (std::size_t component = 0; component < 3; ++component) {
        for (std::size_t i = 0; i < line.size(); ++i) {
            const double off = std::abs(found.components[component][i] - line.components[component][i]);
            if (!(off <= miss)) miss = off;
        }
    }
    return miss;
}

}  // namespace

TEST_CASE("a box of any shape passes through lines of any length and step") {
    check_property([] {
        const auto any_count = [](std::size_t low, std::size_t high) {
            return static_cast<std::size_t>(
                any_between(static_cast<double>(low), static_cast<double>(high) + 0.99));
        };
        const mann::Grid grid{{any_count(16, 90), any_count(3, 12), any_count(1, 12)},
                              {any_between(0.3, 9), any_between(1, 40), any_between(1, 40)}};
        const auto any_flag = [] { return *rc::gen::arbitrary<bool>(); };
        const mann::BoxOptions options{true, {any_flag(), any_flag(), any_flag()}};
        const mann::Model model{any_between(10, 60), any_between(0, 4.5), 0.2};
        mann::BoxSampler donors(model, grid, options);
        mann::BoxConditions conditions;
        for (std::size_t y = 0; y < 2; ++y) {
            const std::size_t step = any_count(1, 3);
            const std::size_t most = (grid.points[0] - 1) / step + 1;
            conditions.measured_lines.push_back(line_from(donors.generate(y),
                                                          {y, any_count(0, grid.points[2] - 1)}, step,
                                                          any_flag() ? most : any_count(4, most)));
        }
        mann::BoxSampler sampler(model, grid, options, conditions);
        const mann::Box box = sampler.generate(7);
        for (const auto& line : conditions.measured_lines) RC_ASSERT(largest_miss(box, line) < 1e-4);
    });
}

TEST_CASE("lines are met on every target, with nearly the same box around them") {
    const mann::Grid grid{{200, 33, 19}, {1, 5, 5}};
    mann::BoxSampler donors({}, grid, {});
    const mann::Box donor = donors.generate(1);
    mann::BoxConditions conditions;
    for (const mann::GridLine place : {mann::GridLine{3, 4}, {4, 4}, {32, 18}})
        conditions.measured_lines.push_back(line_from(donor, place, 1, 200));
    const auto beside = line_from(mann::BoxSampler({}, grid, {}, conditions).generate(2), {3, 5}, 1, 200);
    on_every_target([&] {
        mann::BoxSampler sampler({}, grid, {}, conditions);
        const mann::Box box = sampler.generate(2);
        for (const auto& line : conditions.measured_lines) CHECK(largest_miss(box, line) < 1e-4);
        CHECK(largest_miss(box, beside) < 2e-3);
    });
}

TEST_CASE("resampling keeps a wave below the cut, and removes one above it") {
    check_property([] {
        const double period = any_between(1.5, 12);
        const double step = any_between(0.3, 12);
        const bool is_kept = *rc::gen::arbitrary<bool>();
        const double angle =
            std::numbers::pi / period * (is_kept ? any_between(0, 0.8) : any_between(1.2, 1.5));
        std::vector<double> samples(2000);
        for (std::size_t i = 0; i < samples.size(); ++i)
            samples[i] = std::sin(angle * static_cast<double>(i));
        const auto values = mann::resampled(samples, step, 100, period);
        for (std::size_t i = 0; i < values.size(); ++i)
            RC_ASSERT(std::abs(values[i] - (is_kept ? std::sin(angle * step * static_cast<double>(i)) : 0)) <
                      5e-4);
    });
}

}  // namespace spinwind::test
