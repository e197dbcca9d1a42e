#pragma once

#include <vector>

#include "engine/measure/records/notes.hpp"
#include "engine/measure/records/source_clock.hpp"

namespace spinwind::measure {

/// The periods that a table such as a stop log lists: sorted, and joined where they meet. Times that do not
/// say otherwise are on the records' clock, and `span` is the records'. Throws InputError.
[[nodiscard]] std::vector<Period> read_period_log(const PeriodLog& log, SourceClock clock, Period span,
                                                  const SourceNotes& notes);

}  // namespace spinwind::measure
