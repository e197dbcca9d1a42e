#pragma once

#include <cmath>

#include "engine/measure/records/source_rows.hpp"

namespace spinwind::measure {

/// What was amiss with the order of a source's rows.
struct Irregularities {
    Tally unsorted, repeated, clock_change;
    Tally conflicting;             ///< A time that comes again, with other values.
    std::size_t in_same_file = 0;  ///< Of those.
    std::size_t kept = 0;

    /// Throws InputError if so many times conflict that they must be of several turbines. Only a source that
    /// `is_alone` can have an hour that its clock showed twice, without a time zone that explains it.
    void report(const DataSource& source, const Records& records, bool is_alone, bool is_averaged,
                const SourceNotes& notes) const;
};

/// Those of one time stay in the order of their files.
[[nodiscard]] RowOrder rows_by_time(const SourceRows& rows);

/// Leaves each time once in `sorted`, but for the hour that comes twice in autumn.
void remove_duplicates(SourceRows& rows, const SourceClock& clock, RowOrder& sorted, Irregularities& found);

/// A missing value differs from none.
[[nodiscard]] inline bool values_differ(double one, double other) {
    return std::abs(one - other) > (one < first_word_code ? 1e-9 * std::abs(one) : 0);
}

[[nodiscard]] bool rows_differ(const Records& records, std::size_t one, std::size_t other);

/// Leaves only these rows, in this order.
void keep_rows(const RowOrder& kept, Records& records);

}  // namespace spinwind::measure
