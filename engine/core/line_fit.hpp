#pragma once

#include <cmath>

#include "engine/core/statistics.hpp"

namespace spinwind {

/// A running least-squares line of y on x.
struct LineFit {
    Moments x, y;
    double products = 0;  ///< About the means.

    void add(double at, double value) {
        const double step = at - x.mean;
        x.add(at);
        y.add(value);
        products += step * (value - y.mean);
    }

    [[nodiscard]] double slope() const { return products / x.sum_of_squares; }
    [[nodiscard]] double offset() const { return y.mean - slope() * x.mean; }
    [[nodiscard]] double correlation() const {
        return products / std::sqrt(x.sum_of_squares * y.sum_of_squares);
    }
    /// The standard deviation of the residuals, with divisor N − 2.
    [[nodiscard]] double scatter() const {
        return std::sqrt(std::fmax(0.0, y.sum_of_squares - slope() * products) / (x.count - 2));
    }
    [[nodiscard]] double slope_error() const { return scatter() / std::sqrt(x.sum_of_squares); }
    /// The standard error of the line's value.
    [[nodiscard]] double error_at(double at) const {
        return scatter() * std::sqrt(1 / x.count + square(at - x.mean) / x.sum_of_squares);
    }
};

}  // namespace spinwind
