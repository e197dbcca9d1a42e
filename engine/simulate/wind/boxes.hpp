#pragma once

#include "engine/simulate/wind/realisations.hpp"

namespace spinwind {

/// Realisations from users' boxes: lines along x, as far apart as their number allows, which the mean wind
/// carries past the spinner, last plane first. Throws InputError.
[[nodiscard]] WindSupply open_boxes(const Scenario& scenario, Monitor& monitor);

}  // namespace spinwind
