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
        std::size_t below = 0;  // a search without branches, which the speeds of records would mispredict
        for (std::size_t count = x.size(); count > 1; count -= count / 2)
            below += x[below + count / 2] <= at ? count / 2 : 0;
        const std::size_t above = below + 1;
        return y[below] + (y[above] - y[below]) * (at - x[below]) / (x[above] - x[below]);
    }
};

}  // namespace spinwind
