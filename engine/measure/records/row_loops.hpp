#pragma once

#include <algorithm>
#include <vector>

#include "engine/measure/records/records.hpp"
#include "mann/simd/pages.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {

/// On huge pages, which spare a long campaign most of its columns' page faults.
template <class Value>
void make_room(std::vector<Value>& values, std::size_t more) {
    if (values.size() + more <= values.capacity()) return;
    values.reserve(std::max(values.size() + more, values.capacity() * 3 / 2));
    mann::prefer_huge_pages(values.data(), values.capacity() * sizeof(Value));
}

/// `value_of` each row, worked out on all threads.
template <class Function>
[[nodiscard]] Series series_of(std::size_t rows, Function value_of) {
    Series values;
    make_room(values, rows);
    values.resize(rows);
    mann::parallel_ranges(rows, 1 << 14, [&](std::size_t first, std::size_t end) {
        for (std::size_t row = first; row < end; ++row) values[row] = value_of(row);
    });
    return values;
}

}  // namespace spinwind::measure
