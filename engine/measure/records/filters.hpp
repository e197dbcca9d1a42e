#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/measure/records/records.hpp"

namespace spinwind::measure {

struct FilterStep {
    std::string label;
    std::size_t removed, remaining;
};

/// The records that the filters leave.
struct Selection {
    std::vector<FilterStep> log;           ///< The records that lack a value go first.
    std::vector<std::int64_t> removed_by;  ///< Each record's step, from 1; 0 if it is used.
    std::vector<std::size_t> used;
};

/// Throws InputError, with the filter's name if it leaves nothing.
[[nodiscard]] Selection select_records(const Campaign& campaign, const Records& records, Notes& notes);

/// From the start of the first record used to the end of the last, in ISO 8601. Empty for records without
/// times.
struct RecordSpan {
    std::string start, end;
};

[[nodiscard]] RecordSpan span_of(const Campaign& campaign, const Records& records,
                                 const Selection& selection);

}  // namespace spinwind::measure
