#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/laboratory/calibration_validity.hpp"

namespace spinwind::laboratory {

/// The turbines that results name. There are none if one of their turbines has no name.
[[nodiscard]] std::vector<std::string> turbines_in(const Dataset& results);

/// The days, in UTC, with records that the results use. A comparison has only the first and last record of
/// each campaign, so all days between those count. A `turbine` that is not empty picks its own records.
[[nodiscard]] Days measured_days(const Dataset& results, const std::string& turbine);

}  // namespace spinwind::laboratory
