#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/io/table/row_stamp.hpp"

namespace spinwind {

/// When a series begins. Its dates are read by the same rules as a campaign's.
class SeriesStart {
public:
    /// Call this for the first row, and for the rows on both sides of each midnight.
    void add(const std::string& stamp, const Location& where);

    /// For a first stamp that is a number.
    void add_number(std::string_view stamp, const Location& where) {
        first_text_ = stamp;
        first_place_ = where;
    }

    /// Once that number is known to be a moment.
    void set(Time first) { stamps_ = {RowStamp{ClockReadings::certain(first)}}; }

    /// Nothing if the series has no date. Warns if the order of day and month is only likely, or if the date
    /// is not understood. Throws InputError if the order is open, or is not the `stated` one.
    [[nodiscard]] std::optional<Time> time(std::optional<DateOrder> stated, Monitor& monitor) const;

private:
    std::vector<RowStamp> stamps_;
    std::string first_text_;
    Location first_place_;
};

}  // namespace spinwind
