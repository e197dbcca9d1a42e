#include <algorithm>
#include <vector>

#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "engine/measure/curve/power_curve.hpp"

namespace spinwind::measure {
namespace {

/// The slopes at the points that make the second derivative continuous, and zero at both ends. Their
/// equations are tridiagonal and diagonally dominant, so the Thomas algorithm solves them. Eigen has no such
/// solver.
std::vector<double> natural_slopes(const Curve& points) {
    const std::size_t last = points.x.size() - 1;
    std::vector<double> diagonal(last + 1);
    std::vector<double> slopes(last + 1);  // at first the right-hand side
    const auto coupling = [&points](std::size_t i) { return 1 / (points.x[i + 1] - points.x[i]); };
    for (std::size_t i = 0; i < last; ++i) {
        const double rise = 3 * (points.y[i + 1] - points.y[i]) * square(coupling(i));
        diagonal[i] += 2 * coupling(i);
        slopes[i] += rise;
        const double factor = coupling(i) / diagonal[i];
        diagonal[i + 1] = (2 - factor) * coupling(i);
        slopes[i + 1] = rise - factor * slopes[i];
    }
    slopes[last] /= diagonal[last];
    for (std::size_t i = last; i-- > 0;) slopes[i] = (slopes[i] - coupling(i) * slopes[i + 1]) / diagonal[i];
    return slopes;
}

}  // namespace

/// Eigen's own splines choose their knots by averaging, and Boost's cubic one needs even steps.
std::vector<double> spline_values(const Curve& points, const std::vector<double>& at) {
    const auto& x = points.x;
    const auto& y = points.y;
    if (x.size() < 2) return gather(at, points);
    const auto slopes = natural_slopes(points);
    return gather(at, [&](double position) {
        if (position <= x.front()) return y.front() + slopes.front() * (position - x.front());
        if (position >= x.back()) return y.back() + slopes.back() * (position - x.back());
        const auto i = std::ranges::upper_bound(x, position) - x.begin() - 1;
        const double step = x[i + 1] - x[i];
        const double rise = y[i + 1] - y[i];
        const double t = (position - x[i]) / step;
        return y[i] + t * rise +
               t * (1 - t) * ((1 - t) * (slopes[i] * step - rise) + t * (rise - slopes[i + 1] * step));
    });
}

}  // namespace spinwind::measure
