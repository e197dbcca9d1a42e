#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/io/table/series_start.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind {

/// Follows a table's time stamps, if it has any, to prove that its rows are evenly spaced. The stamps are the
/// first column with hh:mm:ss in it, or else a column of numbers named time or timestamp, perhaps with a
/// unit. Only the time of day is read, so the order of day and month does not matter.
class SampleClock {
public:
    /// Call this for each row. Throws InputError if the row lacks a stamp that the first row had.
    void read(const TableReader& table);

    [[nodiscard]] bool has_stamps() const { return column_.has_value(); }

    [[nodiscard]] const SeriesStart& start() const { return start_; }

    /// Throws InputError for a gap, a step back, or a rate other than `rate` in Hz. `lines` are those of the
    /// rows.
    void check_even(double rate, const std::string& source, std::span<const std::size_t> lines) const;

private:
    void find_column(const TableReader& table);
    void find_date_column(const TableReader& table);
    void follow_dates(const TableReader& table, std::string_view cell, bool is_new_day);

    bool started_ = false;
    std::optional<std::size_t> column_;
    std::optional<std::size_t> date_column_;  ///< If the date stands apart from the time of day.
    bool time_of_day_ = false;
    bool in_seconds_ = false;
    std::string date_, last_stamp_;
    SeriesStart start_;
    double midnight_ = 0;
    std::vector<double> times_;
};

}  // namespace spinwind
