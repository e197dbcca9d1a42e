#pragma once

#include <cstddef>
#include <vector>

#include "engine/core/time.hpp"

namespace spinwind::measure {

/// When the rows in one period came.
struct RowPattern {
    std::size_t rows = 0;
    Duration step{};   ///< Their mean step, without the gaps; the period, for one row alone.
    Duration phase{};  ///< Of the first row, after the period's start.
};

/// `ticks` marks the moments in the period that have a row. There is at least one.
[[nodiscard]] RowPattern pattern_of(const std::vector<bool>& ticks, Duration tick, Duration period);

/// The time that each row stands for, in each of the periods that follow each other. A lone row may be a
/// whole record, or all that is left of ten. So a step counts only where several periods in a row have it,
/// and any other period takes the quicker step of those around it.
[[nodiscard]] std::vector<Duration> row_times(const std::vector<RowPattern>& patterns, Duration period);

}  // namespace spinwind::measure
