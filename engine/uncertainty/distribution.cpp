#include "engine/uncertainty/distribution.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

#include "engine/core/statistics.hpp"

namespace spinwind {
namespace {

using std::numbers::sqrt2;
using std::numbers::sqrt3;
constexpr double sqrt6 = sqrt2 * sqrt3;

// Boost would otherwise work in long double, at several times the cost.
using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
using StudentT = boost::math::students_t_distribution<double, InDouble>;

double student_deviation(double degrees_of_freedom) {
    return std::sqrt(degrees_of_freedom / (degrees_of_freedom - 2));
}

}  // namespace

const std::vector<std::string>& shape_names() {
    static const std::vector<std::string> names{"normal", "rectangular", "triangular", "student_t"};
    return names;
}

double student_factor(double degrees_of_freedom, double probability) {
    return boost::math::quantile(StudentT(degrees_of_freedom), (1 + probability) / 2);
}

double Distribution::quantile(double probability) const {
    switch (shape) {
        case Shape::rectangular:
            return sqrt3 * (2 * probability - 1);
        case Shape::triangular:
            return std::copysign(sqrt6 * (1 - std::sqrt(2 * std::min(probability, 1 - probability))),
                                 probability - 0.5);
        case Shape::student_t:
            return boost::math::quantile(StudentT(degrees_of_freedom), probability) /
                   student_deviation(degrees_of_freedom);
        case Shape::normal:
            break;
    }
    return -sqrt2 * boost::math::erfc_inv(2 * probability, InDouble());
}

double Distribution::probability_below(double value) const {
    switch (shape) {
        case Shape::rectangular:
            return std::clamp((1 + value / sqrt3) / 2, 0.0, 1.0);
        case Shape::triangular: {
            const double tail = square(std::max(0.0, 1 - std::abs(value) / sqrt6)) / 2;
            return value < 0 ? tail : 1 - tail;
        }
        case Shape::student_t:
            return boost::math::cdf(StudentT(degrees_of_freedom),
                                    value * student_deviation(degrees_of_freedom));
        case Shape::normal:
            break;
    }
    return std::erfc(-value / sqrt2) / 2;
}

double Distribution::from_normal(double z) const {
    if (shape == Shape::normal) return z;
    // Through the lower tail, where small probabilities keep their digits.
    const double tail = std::max(Distribution{}.probability_below(-std::abs(z)), 1e-100);
    return std::copysign(quantile(tail), z);
}

}  // namespace spinwind
