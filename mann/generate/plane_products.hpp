#pragma once

#include <cstddef>

#include "mann/generate/modes.hpp"

/// The vector kernels of the constraints. Eigen's products have no run-time dispatch, so they would use SSE2
/// alone.
namespace spinwind::mann {

/// A matrix whose rows follow each other without gaps.
struct FloatMatrix {
    const float* values;
    std::size_t rows, columns;
};

/// `product` gets left·right, in the same layout.
void multiply(FloatMatrix left, FloatMatrix right, float* product);

/// Adds to each of the first `cells` modes its covariance matrix times its vector of `weights`.
void add_weighted(const Tensors& covariances, const Modes& weights, std::size_t cells, Modes& modes);

}  // namespace spinwind::mann
