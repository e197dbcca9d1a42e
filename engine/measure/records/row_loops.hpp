#pragma once

#include <tbb/parallel_for.h>

#include "engine/measure/records/records.hpp"

namespace spinwind::measure {

/// `value_of` each row, worked out on all threads.
template <class Function>
[[nodiscard]] Series series_of(std::size_t rows, Function value_of) {
    Series values(rows);
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, rows, 1 << 14), [&](const auto& range) {
        for (std::size_t row = range.begin(); row < range.end(); ++row) values[row] = value_of(row);
    });
    return values;
}

}  // namespace spinwind::measure
