#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "mann/generate/lattice.hpp"
#include "mann/model/log_table.hpp"
#include "mann/model/tensor.hpp"

namespace spinwind::mann {

/// The energy beyond a lattice's highest k2 and k3. Sampling a real flow on the grid would fold that energy
/// back into the lattice, mostly near its edges. We add it there too, in a smooth shape that has the first
/// moments of the folded energy, so that neighbouring points are as coherent as in the model.
class Compensation {
public:
    Compensation(double gamma, const Lattice& lattice);

    /// The one-point spectra, for L = 1 and αε^(2/3) = 1, that the lattice lacks at this k1.
    [[nodiscard]] Stresses missing(double k1) const;

    /// Adds the missing density to the first `rows` rows of constant k2 in a plane.
    void add(double k1, std::size_t rows, Tensors& plane) const;

private:
    Lattice lattice_;
    LogTable table_;
};

}  // namespace spinwind::mann
