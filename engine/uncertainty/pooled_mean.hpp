#pragma once

#include <span>
#include <vector>

namespace spinwind {

/// A measured value with its standard uncertainty.
struct Estimate {
    double value, u, degrees_of_freedom;
};

struct PooledMean {
    Estimate mean;
    double scatter;  ///< The standard deviation between the measurements that their own u do not explain.
    std::vector<double> weights;  ///< They add up to 1.
};

/// The weighted mean of two or more measurements of one quantity. If they differ by more than their
/// uncertainties allow, each gets a further one, so large that they agree (Paule and Mandel 1982).
[[nodiscard]] PooledMean pooled_mean(std::span<const Estimate> estimates);

}  // namespace spinwind
