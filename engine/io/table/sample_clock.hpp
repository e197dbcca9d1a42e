#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/io/table/row_places.hpp"
#include "engine/io/table/series_start.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind {

/// Follows a series' time stamps, if it has any, to prove that its rows are evenly spaced. The stamps are the
/// first column with a time of day to the second, or else a column of numbers named time or timestamp,
/// perhaps with a unit. Only the time of day is read, so the order of day and month does not matter.
class SampleClock {
public:
    /// With `also_short`, the numbers may also be named seconds, or t in the first column.
    enum class Names { usual, also_short };
    explicit SampleClock(Names names = Names::usual) : names_(names) {}

    /// Call this before the rows of each table.
    void start_table() { is_new_table_ = true; }
    /// Call this for each row. Throws InputError if the row lacks a stamp that the first row had.
    void read(const TableReader& table);

    [[nodiscard]] bool has_stamps() const { return column_.has_value(); }

    struct Rate {
        double hertz;
        double uncertainty;  ///< In Hz, because the timestamps are rounded or jitter.
    };
    /// Nothing without stamps that move on. Numbers are taken as seconds.
    [[nodiscard]] std::optional<Rate> rate() const;
    [[nodiscard]] bool is_in_seconds() const { return in_seconds_; }
    [[nodiscard]] bool names_a_unit() const { return names_a_unit_; }
    [[nodiscard]] std::optional<double> first_seconds() const {
        return in_seconds_ && !times_.empty() ? std::optional(first_midnight_ + times_.front())
                                              : std::nullopt;
    }

    /// Throws InputError for a gap, a step back, or a rate other than `rate` in Hz.
    void check_even(double rate, const RowPlaces& places);

    /// After `check_even`, which finds the unit of stamps that are numbers.
    [[nodiscard]] const SeriesStart& start() const { return start_; }

private:
    void find_columns(const TableReader& table);
    void find_column(const TableReader& table);
    void find_date_column(const TableReader& table);
    void follow_dates(const TableReader& table, std::string_view cell, bool is_new_day);

    Names names_;
    bool started_ = false, is_new_table_ = false;
    std::optional<std::size_t> column_;
    std::optional<std::size_t> date_column_;  ///< If the date stands apart from the time of day.
    bool time_of_day_ = false;
    bool in_seconds_ = false, names_a_unit_ = false;
    std::string date_, last_stamp_;
    SeriesStart start_;
    double midnight_ = 0, first_number_ = 0;
    double first_midnight_ = 0;  ///< In seconds since 1970, if the stamps have whole dates.
    std::vector<double> times_;
};

}  // namespace spinwind
