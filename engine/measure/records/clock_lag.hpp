#pragma once

#include "engine/measure/records/records.hpp"

namespace spinwind::measure {

struct ClockLag {
    bool checked = false;
    int periods = 0;
    Time from, to;
};

/// The lag in periods at which the changes of `other` best match those of `first`, if that is clearly not 0.
/// It is looked for month by month, as a clock that follows summer time is off for half the year.
[[nodiscard]] ClockLag clock_lag(const Records& records, const Series& first, const Series& other);

}  // namespace spinwind::measure
