#include "engine/uncertainty/pooled_mean.hpp"

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"

namespace spinwind {
namespace {

struct WeightedMean {
    std::vector<double> weights;
    double value = 0, variance = 0, chi_squared = 0;
};

WeightedMean mean_with(std::span<const Estimate> estimates, double between) {
    static constexpr double least_variance = 1e-100;  // for a measurement without any uncertainty
    const auto variances = gather(estimates, [between](const Estimate& one) {
        return std::max(square(one.u) + between, least_variance);
    });
    double total = 0;
    for (const double variance : variances) total += 1 / variance;
    WeightedMean mean{gather(variances, [total](double variance) { return 1 / variance / total; }), 0,
                      1 / total};
    for (std::size_t i = 0; i < estimates.size(); ++i) mean.value += mean.weights[i] * estimates[i].value;
    for (std::size_t i = 0; i < estimates.size(); ++i)
        mean.chi_squared += square(estimates[i].value - mean.value) / variances[i];
    return mean;
}

double variance_between(std::span<const Estimate> estimates) {
    const auto excess = [estimates](double between) {
        return mean_with(estimates, between).chi_squared - static_cast<double>(estimates.size() - 1);
    };
    Moments values;
    for (const Estimate& one : estimates) values.add(one.value);
    const double enough = 2 * square(values.standard_deviation());
    if (enough == 0 || excess(0) <= 0) return 0;
    return boost::math::tools::bisect(
               excess, 0.0, enough, [enough](double low, double high) { return high - low < 1e-13 * enough; })
        .second;
}

}  // namespace

PooledMean pooled_mean(std::span<const Estimate> estimates) {
    const double between = variance_between(estimates);
    const WeightedMean mean = mean_with(estimates, between);
    double widening = 1;  // for weights that are themselves estimates (Meier 1953)
    // One over the degrees of freedom. Without scatter they are those of Welch and Satterthwaite (JCGM 100,
    // Eq. G.2b). As its share grows they go over to those of the scatter, which is known only from the few
    // values.
    double per_freedom = 0;
    for (std::size_t i = 0; i < estimates.size(); ++i) {
        const double weight = mean.weights[i];
        const double own_share =
            between > 0 ? square(estimates[i].u) / (square(estimates[i].u) + between) : 1;
        widening += 4 * weight * (1 - weight) * square(own_share) / estimates[i].degrees_of_freedom;
        per_freedom += square(weight) * own_share / estimates[i].degrees_of_freedom +
                       weight * (1 - own_share) / static_cast<double>(estimates.size() - 1);
    }
    return {
        {mean.value, std::sqrt(widening * mean.variance), 1 / per_freedom}, std::sqrt(between), mean.weights};
}

}  // namespace spinwind
