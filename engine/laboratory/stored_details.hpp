#pragma once

#include <spinwind/monitor.hpp>

#include "engine/core/dataset.hpp"
#include "engine/laboratory/report_details.hpp"

namespace spinwind::laboratory {

/// It is 1 in results that have details, and absent in others.
inline constexpr const char* has_details_attribute = "report_details";

/// The names of the instruments that measured without a valid calibration.
[[nodiscard]] std::vector<std::string> uncalibrated_instruments(const Dataset& results);

/// Puts the details into finished results, in place of any that they had. Each turbine of a fleet gets those
/// that concern it. Warnings, as of an expired calibration, go to the monitor and into the results.
void store_details(const ReportDetails& details, Dataset& results, Monitor& monitor);

}  // namespace spinwind::laboratory
