#include "engine/core/polynomial.hpp"

#include <boost/math/tools/polynomial.hpp>
#include <cmath>

#include "engine/core/angle.hpp"
#include "engine/core/gather.hpp"

namespace spinwind {

std::vector<double> chebyshev_points(std::size_t degree) {
    return gather(indices(degree + 1), [degree](std::size_t i) {
        return std::cos(pi * (static_cast<double>(i) + 0.5) / static_cast<double>(degree + 1));
    });
}

std::vector<double> polynomial_through(std::vector<double> values) {
    std::vector<double> terms = std::move(values);
    const std::size_t degree = terms.size() - 1;
    const auto nodes = chebyshev_points(degree);
    // Divided differences, and then from Newton's form to powers (Björck and Pereyra 1970).
    for (std::size_t order = 1; order <= degree; ++order) {
        for (std::size_t i = degree; i >= order; --i)
            terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
    }
    for (std::size_t node = degree; node-- > 0;) {
        for (std::size_t i = node; i < degree; ++i) terms[i] -= nodes[node] * terms[i + 1];
    }
    return terms;
}

std::vector<double> interpolating_polynomial(const std::function<double(double)>& function,
                                             std::size_t degree) {
    return polynomial_through(gather(chebyshev_points(degree), function));
}

std::vector<double> interpolating_polynomial(const std::function<double(double)>& function,
                                             std::size_t degree, double from, double to) {
    const double middle = (from + to) / 2;
    const double half = (to - from) / 2;
    const auto local =
        interpolating_polynomial([&](double x) { return function(middle + half * x); }, degree);
    using Polynomial = boost::math::tools::polynomial<double>;
    const Polynomial x{-middle / half, 1 / half};
    Polynomial whole;
    for (std::size_t power = local.size(); power-- > 0;) whole = whole * x + local[power];
    std::vector<double> coefficients = whole.data();
    coefficients.resize(degree + 1);
    return coefficients;
}

}  // namespace spinwind
