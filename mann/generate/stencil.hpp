#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "mann/generate/compensation.hpp"
#include "mann/generate/lattice.hpp"
#include "mann/model/tensor.hpp"

namespace spinwind::mann {

/// The covariance of every mode of a lattice, per volume of its cell. Near the k1 axis the tensor changes
/// within a cell, and its mean over each is worked out once and kept. Elsewhere its value in the middle
/// serves, and computing that anew costs about as much as reading it from memory would.
class Stencil {
public:
    Stencil(double gamma, const Lattice& lattice, bool compensated);

    /// The memory that the means over cells will take.
    [[nodiscard]] static double bytes(const Lattice& lattice);

    /// Fills `covariances`, which has a place for each cell of the plane, k3 changing fastest.
    /// `scratch` is the calling thread's own, and may start empty.
    void fill(std::size_t plane, Tensors& covariances, Tensors& scratch) const;

private:
    using CellMean = std::array<float, entry_count>;

    [[nodiscard]] std::vector<CellMean> integrate(std::size_t plane) const;
    void mirror(Tensors& covariances) const;

    double gamma_;
    Lattice lattice_;
    std::size_t rows_;  ///< With k2 ≥ 0.
    PlanePoints points_;
    std::vector<std::vector<CellMean>> means_;  ///< By plane, and then as `for_each_near_cell` visits them.
    std::optional<Compensation> compensation_;
};

}  // namespace spinwind::mann
