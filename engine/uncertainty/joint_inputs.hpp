#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/uncertainty/distribution.hpp"

namespace spinwind {

/// Like inputs with mean zero, such as one error of three sensors.
struct InputGroup {
    double u = 0;  ///< The standard uncertainty of each.
    Distribution distribution;
    double correlation = 0;  ///< Pearson's, between any two of them.
    std::size_t size = 1;
};

/// The lowest correlation that a Gaussian copula can give between all of `size` such inputs.
[[nodiscard]] double lowest_correlation(const Distribution& distribution, std::size_t size);

/// The square root of a matrix with one value off its diagonal scales the mean of a group's normal variables,
/// and their deviations from it, apart.
struct CopulaWeights {
    double deviation, mean;
};

/// Of a group that has the copula's parameter as its correlation.
[[nodiscard]] CopulaWeights copula_weights(const InputGroup& group);

/// Independent groups, each joined within itself by a Gaussian copula. The copula's own parameter is solved
/// for, so that the inputs have the same correlation as they have in a linear budget.
class JointInputs {
public:
    explicit JointInputs(std::vector<InputGroup> groups);

    /// Turns a point of the unit cube into the inputs' values, group after group.
    void draw(std::span<const double> point, std::span<double> values) const;

    /// With the copula's parameter as their correlation.
    [[nodiscard]] const std::vector<InputGroup>& groups() const { return groups_; }

private:
    std::vector<InputGroup> groups_;
};

}  // namespace spinwind
