#pragma once

#include "engine/measure/records/records.hpp"

namespace spinwind::measure {

/// The records of each source, all of the same period: `averaging_s`, or else the slowest source's step.
/// Throws InputError.
[[nodiscard]] std::vector<Records> read_sources(const Campaign& campaign, Notes& notes);

}  // namespace spinwind::measure
