#pragma once

#include <exception>

#include "engine/io/table/table_reader.hpp"
#include "engine/measure/records/source_rows.hpp"

namespace spinwind::measure {

/// One channel, in one file.
struct FileColumn {
    const Channel* channel;
    std::size_t place;
    Unit unit;
    bool converts = unit.per_standard != 1 || unit.offset != 0;  ///< The division is much of a cell's cost.
};

/// What shows whether a column is in the unit that it is read in.
struct UnitEvidence {
    static constexpr std::size_t sample_size = 101;
    std::size_t not_zero = 0;
    Tally impossible, coded;
    std::vector<std::pair<double, std::size_t>> sample;  ///< Of the impossible values, with their lines.
};

/// Consecutive rows of a file, read apart from the others.
struct RowBatch {
    struct Values {
        Series values;
        std::vector<std::string> words;  ///< Numbered within the batch.
        UnitEvidence evidence;
    };
    std::vector<RowStamp> stamps;
    std::vector<Values> columns;
    Tally unstamped;
    std::exception_ptr mistake;  ///< Kept, so that the first in the file is the one that is told.
};

[[nodiscard]] RowBatch read_batch(TableReader& table, const DataSource& source,
                                  const std::vector<FileColumn>& columns);

/// The word's place in `words`, where it is added if it is new. Throws InputError if they are too many.
[[nodiscard]] double word_code(std::string word, std::vector<std::string>& words, const Channel& channel,
                               const Location& where);

[[nodiscard]] inline bool is_within(Limits limits, double value) {
    return value >= limits.low && value <= limits.high;
}

}  // namespace spinwind::measure
