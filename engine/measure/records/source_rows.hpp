#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "engine/io/table/row_stamp.hpp"
#include "engine/measure/records/records.hpp"
#include "engine/measure/records/turbine_names.hpp"

namespace spinwind::measure {

/// Rows of a source as its files have them, one file after the other. A long source of quick rows comes in
/// several such parts.
struct SourceRows {
    struct File {
        std::string name;
        std::size_t end = 0;  ///< Of its rows.
        TimeZone zone{};
        /// How much later its stamps lie in their periods than the source's do, as a share of a period.
        double stamped_later = 0;
    };

    std::vector<RowStamp> stamps;
    std::vector<TurbineNumber> turbines;  ///< Of each row, in a source of a fleet.
    std::vector<File> files;
    Records records;  ///< It gets its times when the stamps are resolved.

    [[nodiscard]] std::size_t file_of(std::size_t row) const {
        return std::ranges::upper_bound(files, row, {}, &File::end) - files.begin();
    }
    /// Makes room for the next part, which goes on in the latest file.
    void clear() {
        stamps.clear();
        turbines.clear();
        for (auto& [name, values] : records.signals) values.clear();
        files.erase(files.begin(), files.end() - 1);
        files.back().end = 0;
    }
    [[nodiscard]] Location where(std::size_t row) const {
        return {files[file_of(row)].name, stamps[row].line};
    }
};

/// Places in SourceRows.
using RowOrder = std::vector<std::size_t>;

}  // namespace spinwind::measure
