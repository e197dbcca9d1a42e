#pragma once

#include <spinwind/monitor.hpp>

#include "engine/simulate/scenario/scenario.hpp"

namespace spinwind {

/// Warns of each table by wind speed that bends between two of the simulated speeds. The largest
/// deviation often lies at such a knot, and the class index then misses it.
void warn_of_skipped_knots(const Scenario& scenario, Monitor& monitor);

}  // namespace spinwind
