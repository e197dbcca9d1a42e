#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace spinwind {

/// With its 95 % confidence interval.
struct IndexEstimate {
    double value, low, high;
};

struct SobolIndices {
    IndexEstimate first_order, total;
};

/// The estimators of Saltelli et al. (2010, Table 2 b and f), with intervals from the delta method. Each row
/// holds the model at a point A, at an independent point B, and at A with each group of inputs taken from B.
/// A model that does not vary has no indices, and gets NaN.
[[nodiscard]] std::vector<SobolIndices> sobol_indices(std::span<const double> rows, std::size_t groups);

}  // namespace spinwind
