#pragma once

#include <optional>
#include <string>

#include "engine/measure/campaign/campaign.hpp"

namespace spinwind::measure {

/// Measures each turbine, and ranks them. Nothing if a filter on `turbine` leaves only one turbine at a time:
/// such a campaign is of that turbine, as it was before there were fleets. Throws InputError if no turbine
/// has results.
[[nodiscard]] std::optional<Dataset> measure_fleet(const Campaign& campaign, const std::string& resolved_yaml,
                                                   Monitor& monitor);

}  // namespace spinwind::measure
