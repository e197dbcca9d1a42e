#include "engine/uncertainty/pooled_mean.hpp"

#include <cmath>

#include "engine/core/statistics.hpp"
#include "engine/uncertainty/distribution.hpp"
#include "engine/uncertainty/unit_points.hpp"
#include "tests/support.hpp"

namespace spinwind::test {

TEST_CASE("measurements that agree pool to their weighted mean") {
    const std::vector<Estimate> estimates{{10, 1, 1e12}, {11, 2, 1e12}};
    const PooledMean pooled = pooled_mean(estimates);
    CHECK(std::abs(pooled.mean.value - 10.2) < 1e-12);
    CHECK(std::abs(pooled.mean.u - std::sqrt(0.8)) < 1e-9);
    CHECK(pooled.scatter == 0);
}

TEST_CASE("measurements with no uncertainty pool to their mean and its standard error") {
    const std::vector<Estimate> estimates{{1, 0, 10}, {2, 0, 10}, {6, 0, 10}};
    const auto [value, u, degrees_of_freedom] = pooled_mean(estimates).mean;
    CHECK(std::abs(value - 3) < 1e-9);
    CHECK(std::abs(u - std::sqrt(7.0 / 3)) < 1e-9);
    CHECK(std::abs(degrees_of_freedom - 2) < 1e-9);
}

TEST_CASE(
    "the interval of a pooled mean holds the truth, with and without scatter between the measurements") {
    constexpr std::size_t rounds = 2000;
    constexpr std::size_t sweeps = 11;
    for (const std::size_t count : {3, 8}) {
        for (const double between : {0.0, 1.0, 3.0}) {
            const auto draws = UnitPoints{{count, Purpose::trials, 0}, PointKind::random, 0}.take(
                0, rounds * count, sweeps + 1);
            auto draw = [next = draws.begin()]() mutable { return Distribution{}.quantile(*next++); };
            Moments holds;
            for (std::size_t round = 0; round < rounds; ++round) {
                std::vector<Estimate> estimates;
                for (std::size_t i = 0; i < count; ++i) {
                    Moments own;
                    const double shift = between * draw();
                    for (std::size_t sweep = 0; sweep < sweeps; ++sweep)
                        own.add(shift + static_cast<double>(2 + i % 3) * draw());
                    estimates.push_back({own.mean, own.standard_error(), sweeps - 1});
                }
                const Estimate mean = pooled_mean(estimates).mean;
                holds.add(std::abs(mean.value) <= student_factor(mean.degrees_of_freedom, 0.95) * mean.u ? 1
                                                                                                         : 0);
            }
            CAPTURE(count, between, holds.mean);
            CHECK(std::abs(holds.mean - 0.94) <= 0.04);
        }
    }
}

}  // namespace spinwind::test
