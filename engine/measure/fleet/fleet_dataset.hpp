#pragma once

#include "engine/measure/fleet/fleet_turbine.hpp"

namespace spinwind::measure {

/// Ranks the turbines, of which at least one has results, and takes their results as its parts.
/// docs/fleets.md describes it.
[[nodiscard]] Dataset fleet_dataset(const Campaign& campaign, std::vector<FleetTurbine> turbines,
                                    Monitor& monitor);

}  // namespace spinwind::measure
