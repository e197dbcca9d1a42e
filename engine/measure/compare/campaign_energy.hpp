#pragma once

#include <optional>

#include "engine/measure/compare/stored_curve.hpp"
#include "engine/measure/warranty/warranted_curve.hpp"

namespace spinwind::measure {

/// Adds to a campaign's results what rests on blocks of days: two more uncertainties of each AEP, and the
/// difference from any warranted curve. Gives the curves that it read from them.
std::vector<StoredCurve> add_block_results(double block_days, const std::optional<WarrantedCurve>& warranted,
                                           Dataset& results, Monitor& monitor);

}  // namespace spinwind::measure
