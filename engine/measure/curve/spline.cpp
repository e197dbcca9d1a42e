#include <Eigen/Cholesky>
#include <algorithm>

#include "engine/core/curve.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"

namespace spinwind::measure {

/// Eigen's own splines choose their knots by averaging, and Boost's cubic one needs even steps.
std::vector<double> spline_values(const Curve& points, const std::vector<double>& at) {
    const auto& x = points.x;
    const auto& y = points.y;
    const auto count = static_cast<Eigen::Index>(x.size());
    if (count < 2) return gather(at, points);
    // The slopes at the points that make the second derivative continuous, and zero at both ends.
    Eigen::MatrixXd system = Eigen::MatrixXd::Zero(count, count);
    Eigen::VectorXd rises = Eigen::VectorXd::Zero(count);
    for (Eigen::Index i = 0; i + 1 < count; ++i) {
        const double step = x[i + 1] - x[i];
        system.block<2, 2>(i, i) += Eigen::Matrix2d{{2, 1}, {1, 2}} / step;
        rises.segment<2>(i).array() += 3 * (y[i + 1] - y[i]) / square(step);
    }
    const Eigen::VectorXd slopes = system.ldlt().solve(rises);
    return gather(at, [&](double position) {
        if (position <= x.front()) return y.front() + slopes[0] * (position - x.front());
        if (position >= x.back()) return y.back() + slopes[count - 1] * (position - x.back());
        const auto i = std::ranges::upper_bound(x, position) - x.begin() - 1;
        const double step = x[i + 1] - x[i];
        const double rise = y[i + 1] - y[i];
        const double t = (position - x[i]) / step;
        return y[i] + t * rise +
               t * (1 - t) * ((1 - t) * (slopes[i] * step - rise) + t * (rise - slopes[i + 1] * step));
    });
}

}  // namespace spinwind::measure
