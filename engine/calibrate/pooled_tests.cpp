#include "engine/calibrate/pooled_tests.hpp"

#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/uncertainty/pooled_mean.hpp"

namespace spinwind {

PooledTests pool_tests(const std::vector<AngleCalibration>& tests) {
    // A test's u is in proportion to its F_alpha, so a test that came out low would weigh too much.
    // Logarithms avoid that.
    const PooledMean pooled = pooled_mean(gather(tests, [](const AngleCalibration& test) {
        return Estimate{std::log(test.fit.f_alpha), test.u / test.fit.f_alpha, test.degrees_of_freedom};
    }));
    const auto mean = [&](const auto& value_of) {
        double sum = 0;
        for (std::size_t i = 0; i < tests.size(); ++i) sum += pooled.weights[i] * value_of(tests[i]);
        return sum;
    };
    const auto mean_fit = [&](const auto& fit_of) {
        SpanFit fit{fit_of(tests.front()).span,
                    std::exp(mean([&](const auto& test) { return std::log(fit_of(test).f_alpha); })),
                    mean([&](const auto& test) { return fit_of(test).quality_score; })};
        for (const AngleCalibration& test : tests) fit.outer_seconds += fit_of(test).outer_seconds;
        return fit;
    };
    AngleCalibration all{mean_fit([](const auto& test) { return test.fit; }),
                         mean([](const auto& test) { return test.wind_speed; }),
                         mean([](const auto& test) { return test.turbulence_intensity; }),
                         {}};
    for (std::size_t span = 0; span < tests.front().sweep.size(); ++span)
        all.sweep.push_back(mean_fit([span](const auto& test) { return test.sweep[span]; }));
    all.response.rmse_before = mean([](const auto& test) { return test.response.rmse_before; });
    all.response.rmse_after = mean([](const auto& test) { return test.response.rmse_after; });
    for (const auto samples : {&SpeedResponse::yaw, &SpeedResponse::before, &SpeedResponse::after}) {
        auto& joined = all.response.*samples;
        for (const AngleCalibration& test : tests)
            joined.insert(joined.end(), (test.response.*samples).begin(), (test.response.*samples).end());
    }
    all.u = all.fit.f_alpha * pooled.mean.u;
    all.degrees_of_freedom = pooled.mean.degrees_of_freedom;
    const double scatter = all.fit.f_alpha * pooled.scatter;
    return {std::move(all), scatter, pooled.weights};
}

}  // namespace spinwind
