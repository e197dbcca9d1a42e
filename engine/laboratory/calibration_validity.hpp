#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/time.hpp"
#include "engine/laboratory/report_details.hpp"

namespace spinwind::laboratory {

/// From the start of the first record that is used to the end of the last.
struct MeasuredSpan {
    Time from, to;
};

struct Validity {
    /// "valid", "expired", "calibrated later", "not used", "no expiry date" or "not checked".
    std::string code;
    std::string warning{};
};

/// Whether `instrument` had a valid calibration for as long as it measured. It is one of `all`. Other items
/// with the same name, serial number and turbine count as further calibrations of it.
[[nodiscard]] Validity validity_of(const CalibratedInstrument& instrument,
                                   const std::vector<CalibratedInstrument>& all,
                                   std::optional<MeasuredSpan> measured);

}  // namespace spinwind::laboratory
