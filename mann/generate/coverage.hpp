#pragma once

#include <spinwind/mann.hpp>

namespace spinwind::mann {

/// How much of the model's variances a grid can hold. All but the first are shares of them.
struct Coverage {
    Stresses model;
    Stresses kept;        ///< What boxes have on average.
    Stresses unresolved;  ///< Beyond the highest k2 and k3; it is among the kept if it is compensated.
    Stresses too_wide;    ///< In waves wider and higher than the box, which move a cross-section as one.
};

[[nodiscard]] Coverage coverage(const Model& model, const Grid& grid, const BoxOptions& options);

}  // namespace spinwind::mann
