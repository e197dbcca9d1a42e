#pragma once

#include <algorithm>
#include <vector>

namespace spinwind {

/// A table of y by rising x, interpolated linearly and held beyond its ends. It has at least one point.
struct Curve {
    std::vector<double> x, y;

    [[nodiscard]] static Curve constant(double value) { return {{0}, {value}}; }

    [[nodiscard]] double operator()(double at) const {
        if (at <= x.front()) return y.front();
        if (!(at < x.back())) return y.back();
        const auto above = std::ranges::upper_bound(x, at) - x.begin();
        const auto below = above - 1;
        return y[below] + (y[above] - y[below]) * (at - x[below]) / (x[above] - x[below]);
    }
};

}  // namespace spinwind
