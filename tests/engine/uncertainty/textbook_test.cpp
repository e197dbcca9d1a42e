// The examples of JCGM 101:2008, section 9, and Ishigami's function, through the code that simulations use.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/angle.hpp"
#include "engine/core/statistics.hpp"
#include "engine/uncertainty/joint_inputs.hpp"
#include "engine/uncertainty/sobol_indices.hpp"
#include "engine/uncertainty/trial_summary.hpp"
#include "engine/uncertainty/unit_points.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

using Model = std::function<double(std::span<const double>)>;

std::vector<double> trials(const InputGroup& group, const Model& model, std::size_t count,
                           PointKind kind = PointKind::random, std::uint64_t seed = 1) {
    const JointInputs inputs({group});
    const auto points = UnitPoints{{seed, Purpose::trials, 0}, kind, count}.take(0, count, group.size);
    std::vector<double> values(group.size);
    std::vector<double> results(count);
    for (std::size_t i = 0; i < count; ++i) {
        inputs.draw(std::span(points).subspan(i * group.size, group.size), values);
        results[i] = model(values);
    }
    return results;
}

TrialSummary summarise(std::vector<double> values, double coverage) {
    std::vector<SortedRun> runs;
    for (std::size_t section = 0; section < section_count; ++section) {
        const std::size_t start = section_start(section, values.size());
        runs.push_back(
            sort_run(std::span(values).subspan(start, section_start(section + 1, values.size()) - start)));
    }
    return spinwind::summarise(runs, coverage);
}

double sum(std::span<const double> x) {
    return std::accumulate(x.begin(), x.end(), 0.0);
}

double loss(std::span<const double> x) {
    return square(x[0]) + square(x[1]);
}

}  // namespace

TEST_CASE("four rectangular inputs add up as in JCGM 101") {
    for (const auto kind : {PointKind::random, PointKind::sobol}) {
        const auto summary = summarise(trials({1, {Shape::rectangular}, 0, 4}, sum, 1'000'000, kind), 0.95);
        CHECK_THAT(summary.value.u, WithinAbs(2, 0.004));
        CHECK_THAT(summary.value.low, WithinAbs(-3.8794, 0.012));
        CHECK_THAT(summary.value.high, WithinAbs(3.8794, 0.012));
        CHECK(std::reduce(summary.histogram.counts.begin(), summary.histogram.counts.end()) == 1'000'000);
        CHECK(validate_budget(2, summary, 0.95, 1).verdict == Verdict::holds);
        CHECK(validate_budget(2, summary, 0.95, 3).verdict == Verdict::fails);
    }
}

TEST_CASE("the comparison loss of JCGM 101") {
    const auto independent = summarise(trials({0.005, {}, 0, 2}, loss, 1'000'000), 0.95).value;
    CHECK_THAT(independent.mean, WithinRel(50e-6, 0.004));
    CHECK_THAT(independent.u, WithinRel(50e-6, 0.005));
    CHECK_THAT(independent.shortest_low, WithinAbs(0, 1e-8));
    CHECK_THAT(independent.shortest_high, WithinRel(149.8e-6, 0.005));
    CHECK_THAT(summarise(trials({0.005, {}, 0.9, 2}, loss, 1'000'000), 0.95).value.u,
               WithinRel(67.3e-6, 0.005));
}

TEST_CASE("every distribution has its u, its quantile, and the correlation that was asked for") {
    const std::vector<std::pair<Distribution, double>> quantiles{
        {{Shape::normal}, 1.95996},
        {{Shape::rectangular}, 0.95 * std::sqrt(3)},
        {{Shape::triangular}, 1.90177},
        {{Shape::student_t, 8}, 2.306 / std::sqrt(8 / 6.0)}};
    for (const auto& entry : quantiles) {
        const Distribution distribution = entry.first;
        CHECK_THAT(distribution.quantile(0.975), WithinAbs(entry.second, 1e-4));
        for (const double correlation : {-0.4, 0.0, 0.5, 1.0}) {
            CAPTURE(distribution.shape, correlation);
            const auto values = trials({2, distribution, correlation, 3}, sum, 1 << 17, PointKind::sobol);
            CHECK_THAT(summarise(values, 0.95).value.u, WithinRel(2 * std::sqrt(3 + 6 * correlation), 0.003));
        }
    }
    CHECK_THAT(lowest_correlation({Shape::rectangular}, 3), WithinAbs(6 / pi * std::asin(-0.25), 1e-6));
}

TEST_CASE("the numerical errors are the scatter between seeds") {
    for (const auto kind : {PointKind::random, PointKind::sobol}) {
        std::vector<TrialSummary> runs;
        for (std::uint64_t seed = 0; seed < 150; ++seed)
            runs.push_back(summarise(trials({1, {}, 0, 4}, sum, 10'000, kind, seed), 0.95));
        using S = TrialStatistics;
        for (const auto statistic :
             {&S::mean, &S::u, &S::low, &S::high, &S::shortest_low, &S::shortest_high}) {
            Moments values;
            Moments errors;
            for (const auto& run : runs) {
                values.add(run.value.*statistic);
                errors.add(run.error.*statistic);
            }
            CHECK_THAT(errors.mean, WithinRel(values.standard_deviation(), 0.3));
        }
    }
}

TEST_CASE("a verdict waits for enough trials, and rounds u as JCGM 101 does") {
    const auto few = summarise(trials({1, {}, 0, 1}, sum, 400), 0.95);
    CHECK(validate_budget(1, few, 0.95, 2).verdict == Verdict::undecided);
    CHECK_THAT(validate_budget(0.00035, few, 0.95, 2).tolerance, WithinRel(0.000005, 1e-12));
    CHECK_THAT(validate_budget(0.096, few, 0.95, 1).tolerance, WithinRel(0.05, 1e-12));
    CHECK(adaptive_batch(0.95) == 10'000);
    CHECK(adaptive_batch(0.999) == 100'000);
}

TEST_CASE("points are the same however they are taken") {
    check_property([] {
        const auto any_count = [](double high) { return static_cast<std::size_t>(any_between(1, high)); };
        const UnitPoints points{{any_count(1e6), Purpose::trials, 3},
                                *rc::gen::element(PointKind::random, PointKind::sobol),
                                200 + any_count(300)};
        const std::size_t first = any_count(900);
        const auto all = points.take(0, 1000, 7);
        const auto some = points.take(first, 100, 2);
        for (std::size_t i = 0; i < some.size(); ++i) RC_ASSERT(some[i] == all[(first + i / 2) * 7 + i % 2]);
    });
}

TEST_CASE("Ishigami's function has its Sobol indices, and the intervals cover them") {
    const auto estimate = [](std::size_t count, PointKind kind, std::uint64_t seed) {
        const auto points = UnitPoints{{seed, Purpose::sensitivity, 0}, kind, count}.take(0, count, 6);
        std::vector<double> rows;
        for (std::size_t row = 0; row < count; ++row) {
            for (const unsigned from_b : {0, 7, 1, 2, 4}) {
                const auto x = [&](unsigned i) {
                    return pi * (2 * points[6 * row + 2 * i + (from_b >> i & 1)] - 1);
                };
                rows.push_back(std::sin(x(0)) * (1 + 0.1 * std::pow(x(2), 4)) + 7 * square(std::sin(x(1))));
            }
        }
        return sobol_indices(rows, 3);
    };
    constexpr std::array first_order{0.3139, 0.4424, 0.0};
    constexpr std::array total{0.5576, 0.4424, 0.2437};
    for (const auto& indices :
         {estimate(200'000, PointKind::random, 1), estimate(32'768, PointKind::sobol, 1)}) {
        for (std::size_t i = 0; i < 3; ++i) {
            CHECK_THAT(indices[i].first_order.value, WithinAbs(first_order[i], 0.01));
            CHECK_THAT(indices[i].total.value, WithinAbs(total[i], 0.01));
        }
    }
    double covered = 0;
    const auto covers = [](IndexEstimate index, double truth) {
        return index.low <= truth && truth <= index.high ? 1 : 0;
    };
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        const auto indices = estimate(1000, PointKind::random, seed);
        for (std::size_t i = 0; i < 3; ++i)
            covered += covers(indices[i].first_order, first_order[i]) + covers(indices[i].total, total[i]);
    }
    CHECK_THAT(covered / 1200, WithinAbs(0.95, 0.025));
}

TEST_CASE("sorted runs of any lengths give what one sort of all trials gives") {
    check_property([] {
        const auto count = static_cast<std::size_t>(any_between(40, 3000));
        auto values =
            trials({1, {}, 0, 1}, sum, count, PointKind::random, *rc::gen::arbitrary<std::uint64_t>());
        const double step = std::pow(10, any_between(-4, 1));  // a coarse one makes ties
        for (double& value : values) value = step * std::round(value / step);
        if (*rc::gen::arbitrary<bool>()) std::ranges::sort(values);  // the runs are then far apart
        auto sorted = values;
        std::ranges::sort(sorted);
        std::vector<SortedRun> runs;
        for (std::span rest(values); !rest.empty(); rest = rest.subspan(runs.back().values.size()))
            runs.push_back(
                sort_run(rest.first(std::min(rest.size(), static_cast<std::size_t>(any_between(1, 300))))));
        const auto tail = static_cast<std::ptrdiff_t>(any_between(1, static_cast<double>(count)));
        RC_ASSERT(lowest_values(runs, tail) == std::vector(sorted.begin(), sorted.begin() + tail));
        RC_ASSERT(highest_values(runs, tail) == std::vector(sorted.end() - tail, sorted.end()));
        const std::array limits{-9.0, sorted[count / 3], 0.3, 9.0};
        const auto counts = counts_below(runs, limits);
        for (std::size_t i = 0; i < limits.size(); ++i)
            RC_ASSERT(counts[i] ==
                      static_cast<std::size_t>(std::ranges::lower_bound(sorted, limits[i]) - sorted.begin()));
        RC_ASSERT(std::abs(moments_of(runs).mean - sum(sorted) / static_cast<double>(count)) < 1e-12);
    });
}

TEST_CASE("trials that are sorted in parts give the interval of whole numbers in closed form") {
    constexpr std::size_t count = 17'000'000;
    std::vector<double> values(count);
    for (std::size_t i = 0; i < count; ++i)
        values[i] = static_cast<double>(i * 7919 % count + 1);  // each once
    const auto statistics = trial_statistics(std::array{sort_run(values)}, 0.95);
    CHECK(std::ranges::is_sorted(values));
    CHECK(statistics.low == 425'000);
    CHECK(statistics.high == 16'575'000);
}

}  // namespace spinwind::test
