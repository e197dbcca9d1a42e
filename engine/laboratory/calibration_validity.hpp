#pragma once

#include <chrono>
#include <set>
#include <string>
#include <vector>

#include "engine/laboratory/report_details.hpp"

namespace spinwind::laboratory {

using Days = std::set<std::chrono::sys_days>;

/// "valid", "valid in part", "not used", "expired", "calibrated later", "dates missing" or "not checked".
struct Validity {
    std::string code;
    std::vector<std::string> warnings{};
};

/// What one calibration does for the days with records. Items of `all` with the same name, serial number and
/// turbine are calibrations of the same instrument. A day that none of them covers is blamed on the one that
/// expired last before it, or else on the first. `item` is one of `all`.
[[nodiscard]] Validity validity_of(const CalibratedInstrument& item,
                                   const std::vector<CalibratedInstrument>& all, const Days& measured);

}  // namespace spinwind::laboratory
