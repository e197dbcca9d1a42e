#pragma once

#include <exception>
#include <functional>
#include <optional>

#include "engine/io/table/stamp_column.hpp"
#include "engine/measure/records/channel_log.hpp"
#include "engine/measure/records/turbine_names.hpp"

namespace spinwind::measure {

/// One channel, in one file.
struct FileColumn {
    const Channel* channel;
    std::size_t cell_index;
    Unit unit;
    bool converts = unit.converts();  ///< The division is much of a cell's cost.
    /// An energy and a corrected value are checked later.
    Limits possible = unit.is_energy() || !channel->corrections.empty() ? any_value : channel->possible;
    /// A code is known for one at once if it lies beyond these.
    Limits measurable = unit.is_energy() || channel->is_raw() ? any_value : channel->possible;
};

/// How to read the rows of one file.
struct FileLayout {
    const DataSource* source;
    std::optional<StampColumn> stamps;
    std::vector<FileColumn> columns;
    std::size_t turbine_index = absent_column;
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
    TurbineNames names;
    std::vector<TurbineNumber> turbines;  ///< Numbered within the batch.
    Tally unstamped, unnamed;
    SkippedLines skipped;
    std::exception_ptr mistake;  ///< Kept, so that the first in the file is the one that is told.
};

/// Reads the table's batches on all threads, and hands them to `take` in their order. Throws InputError.
void read_batches(TableReader& table, const FileLayout& layout, const std::function<void(RowBatch&)>& take);

/// The word's place in `words`, where it is added if it is new. Throws InputError if they are too many.
[[nodiscard]] double word_code(std::string word, std::vector<std::string>& words, const Channel& channel,
                               const Location& where);

}  // namespace spinwind::measure
