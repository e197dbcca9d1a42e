#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "engine/core/time.hpp"

namespace spinwind {

inline constexpr std::array date_orders{DateOrder::year_first, DateOrder::day_first, DateOrder::month_first};

/// What a clock showed, as read in each order of the date. The three are equal if the form leaves no doubt.
struct ClockReadings {
    static constexpr Time none = Time::min();  ///< The text is no date in that order.
    std::array<Time, 3> by_order{none, none, none};

    [[nodiscard]] static ClockReadings certain(Time clock) { return {{clock, clock, clock}}; }
    [[nodiscard]] Time operator[](DateOrder order) const { return by_order[static_cast<std::size_t>(order)]; }
    [[nodiscard]] Time latest() const { return std::ranges::max(by_order); }
    [[nodiscard]] bool is_certain() const { return by_order[0] == by_order[1] && by_order[1] == by_order[2]; }

    /// Changes those that exist.
    template <class Function>
    void change(Function changed) {
        for (Time& clock : by_order) clock = clock == none ? none : Time(changed(clock));
    }
};

/// A time as a table's cell or a user gives it.
struct WrittenTime {
    ClockReadings clock;
    std::optional<Duration> offset{};  ///< From UTC, if it is written or a zone's name settles it.
    bool has_time_of_day = true;
    /// A place, or an abbreviation with several meanings, such as CST. It is a part of the text.
    std::string_view zone{};
};

/// From 1990 to 2052. Later numbers more likely count from 1904, as LabVIEW's do.
[[nodiscard]] constexpr bool is_unix_time(double seconds) {
    return seconds >= 6.3e8 && seconds < 2.6e9;
}

/// Of Excel, from 1954 to 2050. Later numbers are more likely modified Julian days.
[[nodiscard]] constexpr bool is_serial_day(double days) {
    return days >= 20'000 && days < 55'000;
}

[[nodiscard]] inline Time time_of_serial_day(double days) {
    constexpr double days_before_1970 = 25'569;
    return Time(duration_of((days - days_before_1970) * 86'400));
}

/// Any of the dates that docs/input-files.md lists, with or without a time of day.
[[nodiscard]] std::optional<WrittenTime> parse_written_time(std::string_view text);

/// The same for a time of day alone, which lands on 1970-01-01. "24:00" is the end of that day.
[[nodiscard]] std::optional<WrittenTime> parse_time_of_day(std::string_view text);

}  // namespace spinwind
