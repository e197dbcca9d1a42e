#pragma once

#include "engine/measure/records/source_rows.hpp"

namespace spinwind::measure {

/// Takes out the rows at either end of `sorted` whose times lie too far from all others to be true, such as
/// the year 9999, or 1970 after a logger's restart. docs/records.md has the limits.
void remove_stray_times(const SourceRows& rows, RowOrder& sorted, Tally& strays);

}  // namespace spinwind::measure
