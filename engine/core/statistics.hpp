#pragma once

#include <cmath>
#include <limits>

namespace spinwind {

/// Stands for a value that does not exist. It is an empty cell in CSV files.
inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// Running mean and scatter (Welford 1962), which can be merged (Chan, Golub and LeVeque 1979).
struct Moments {
    double count = 0;
    double mean = 0;
    double sum_of_squares = 0;  ///< About the mean.

    void add(double value) { merge({1, value, 0}); }

    void merge(const Moments& other) {
        if (other.count == 0) return;
        const double step = other.mean - mean;
        const double share = other.count / (count + other.count);
        sum_of_squares += other.sum_of_squares + step * step * count * share;
        mean += step * share;
        count += other.count;
    }

    /// With divisor N − 1.
    [[nodiscard]] double standard_deviation() const {
        return count > 1 ? std::sqrt(sum_of_squares / (count - 1)) : no_value;
    }

    [[nodiscard]] double standard_error() const { return standard_deviation() / std::sqrt(count); }
};

[[nodiscard]] constexpr double square(double value) {
    return value * value;
}

}  // namespace spinwind
