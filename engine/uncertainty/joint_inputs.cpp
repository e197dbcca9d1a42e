#include "engine/uncertainty/joint_inputs.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/rational.hpp>
#include <boost/math/tools/roots.hpp>
#include <cmath>
#include <numeric>
#include <utility>

namespace spinwind {
namespace {

/// Pearson's correlation as a power series in the copula's parameter. By Mehler's formula its coefficients
/// are the squares of the Hermite coefficients of the map from a normal variable.
class PearsonSeries {
public:
    explicit PearsonSeries(const Distribution& distribution) {
        constexpr int nodes = 900;
        constexpr double step = 0.02;
        for (int node = -nodes; node <= nodes; ++node) {
            const double z = node * step;
            const double weighted = distribution.from_normal(z) * std::exp(-z * z / 2);
            double before = 0;
            double hermite = 1;  // of unit norm
            for (std::size_t order = 0; order < terms_.size(); ++order) {
                terms_[order] += weighted * hermite;
                const auto n = static_cast<double>(order);
                before = std::exchange(hermite, (z * hermite - std::sqrt(n) * before) / std::sqrt(n + 1));
            }
        }
        const double total = std::inner_product(terms_.begin(), terms_.end(), terms_.begin(), 0.0);
        for (double& term : terms_) term *= term / total;
    }

    [[nodiscard]] double operator()(double parameter) const {
        return boost::math::tools::evaluate_polynomial(terms_.data(), parameter, terms_.size());
    }

private:
    std::array<double, 40> terms_{};
};

double lowest_parameter(std::size_t size) {
    return size < 2 ? -1 : -1 / static_cast<double>(size - 1);
}

double copula_parameter(const InputGroup& group) {
    if (group.distribution.shape == Shape::normal || group.correlation == 0) return group.correlation;
    const PearsonSeries pearson(group.distribution);
    const double lowest = lowest_parameter(group.size);
    if (group.correlation <= pearson(lowest)) return lowest;
    if (group.correlation >= std::min(1.0, pearson(1))) return 1;
    return boost::math::tools::bisect(
               [&](double parameter) { return pearson(parameter) - group.correlation; }, lowest, 1.0,
               [](double low, double high) { return high - low < 1e-12; })
        .first;
}

void draw_correlated(const InputGroup& group, std::span<const double> point, std::span<double> values) {
    std::ranges::transform(point, values.begin(), [](double x) { return Distribution{}.quantile(x); });
    const CopulaWeights weights = copula_weights(group);
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(group.size);
    for (double& value : values)
        value = group.u *
                group.distribution.from_normal(mean * weights.mean + (value - mean) * weights.deviation);
}

}  // namespace

double lowest_correlation(const Distribution& distribution, std::size_t size) {
    const double parameter = lowest_parameter(size);
    return distribution.shape == Shape::normal ? parameter : PearsonSeries(distribution)(parameter);
}

CopulaWeights copula_weights(const InputGroup& group) {
    const double others = static_cast<double>(group.size) - 1;
    return {std::sqrt(1 - group.correlation), std::sqrt(std::max(0.0, 1 + others * group.correlation))};
}

JointInputs::JointInputs(std::vector<InputGroup> groups) : groups_(std::move(groups)) {
    for (auto& group : groups_) group.correlation = copula_parameter(group);
}

void JointInputs::draw(std::span<const double> point, std::span<double> values) const {
    for (const auto& group : groups_) {
        const auto own = values.first(group.size);
        if (group.u == 0 || group.correlation == 1) {
            std::ranges::fill(own, group.u == 0 ? 0 : group.u * group.distribution.quantile(point[0]));
        } else if (group.correlation == 0) {
            for (std::size_t i = 0; i < own.size(); ++i)
                own[i] = group.u * group.distribution.quantile(point[i]);
        } else {
            draw_correlated(group, point.first(group.size), own);
        }
        point = point.subspan(group.size);
        values = values.subspan(group.size);
    }
}

}  // namespace spinwind
