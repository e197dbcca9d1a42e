#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/io/files/file_bytes.hpp"
#include "engine/measure/records/records.hpp"

namespace spinwind::measure {

/// A row's stamp as it is written. Until the file's date order is known it has two readings.
struct RowStamp {
    Time day_first, month_first;  ///< `Time::min()` for a reading that is no date.
    std::int32_t offset_minutes = no_offset;
    std::uint32_t line = 0;

    static constexpr std::int32_t no_offset = INT32_MIN;
};

/// The rows of a source's files, one file after the other.
struct SourceRows {
    std::vector<RowStamp> stamps;
    std::vector<std::size_t> file_ends;
    std::vector<std::string> file_names;
    Records records;  ///< Without times, as yet.

    [[nodiscard]] std::size_t file_of(std::size_t row) const {
        return std::ranges::upper_bound(file_ends, row) - file_ends.begin();
    }
    [[nodiscard]] Location where(std::size_t row) const {
        return {file_names[file_of(row)], stamps[row].line};
    }
};

/// Reads a source's files one by one.
class SourceReader {
public:
    explicit SourceReader(const DataSource& source);

    /// Throws InputError.
    InputFile add_table(const Columns& input);
    InputFile add_bytes(SharedBytes bytes, const std::string& name);
    /// Warns of what was left out.
    [[nodiscard]] SourceRows finish(Notes& notes);

private:
    template <class... Input>
    InputFile add(const std::string& name, Input... input);

    const DataSource* source_;
    SourceRows rows_;
    Tally cut_, doubtful_, unstamped_;
    struct Oddities {
        Tally unknown_unit, impossible, coded;
    };
    std::vector<Oddities> oddities_;  ///< By channel.
};

/// The rows' times in UTC, and the date order if the stamps or the campaign decide one. Throws InputError.
[[nodiscard]] std::pair<std::vector<Time>, std::optional<DateOrder>> resolve_stamps(const DataSource& source,
                                                                                    const SourceRows& rows,
                                                                                    Notes& notes);

/// Sorted, and with each time once. Only a source that `is_alone` can keep an hour that its clock showed
/// twice without a time zone that explains it. Throws InputError.
[[nodiscard]] Records ordered_records(const DataSource& source, SourceRows rows, bool is_alone, Notes& notes);

/// The lag in periods at which the changes of `other` best match those of `first`, if that is clearly not 0.
/// It is looked for month by month, as a clock that follows summer time is off for half the year.
struct ClockLag {
    bool checked = false;
    int periods = 0;
    Time from, to;
};
[[nodiscard]] ClockLag clock_lag(const Records& records, const Series& first, const Series& other);

}  // namespace spinwind::measure
