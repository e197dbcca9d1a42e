#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>

#include "engine/core/time.hpp"

/// Whether a file's dates have the day or the month first. A Stamp has the members `day_first` and
/// `month_first`: its time as read in each order, or Time::min() if it cannot be read so.
namespace spinwind {

template <class Stamp>
[[nodiscard]] Time read_in_order(const Stamp& stamp, DateOrder order) {
    return order == DateOrder::month_first ? stamp.month_first : stamp.day_first;
}

[[nodiscard]] inline const char* order_name(DateOrder order) {
    return order == DateOrder::day_first ? "day first" : "month first";
}

/// The start of the message for a date whose order is open. The caller adds the remedy.
template <class Stamp>
[[nodiscard]] std::string ambiguous_date_text(const Stamp& stamp) {
    return "the date is ambiguous: it is " + time_text(stamp.day_first, 0).substr(0, 10) +
           " if the day comes first and " + time_text(stamp.month_first, 0).substr(0, 10) +
           " if the month does, and no other row tells which.";
}

/// The order of the first date that can be read in one way only.
template <class Stamp>
[[nodiscard]] std::optional<DateOrder> proven_order(std::span<const Stamp> stamps) {
    for (const auto& stamp : stamps) {
        if (stamp.month_first == Time::min()) return DateOrder::day_first;
        if (stamp.day_first == Time::min()) return DateOrder::month_first;
    }
    return std::nullopt;
}

/// Records that run on over midnight in one order would have a gap of a month at just that moment in the
/// other.
template <class Stamp>
[[nodiscard]] std::optional<DateOrder> order_over_midnight(std::span<const Stamp> stamps) {
    const auto runs_on = [stamps](DateOrder order) {
        return std::ranges::adjacent_find(stamps, [order](const Stamp& before, const Stamp& after) {
                   const auto step = [&](DateOrder by) {
                       return std::chrono::abs(read_in_order(after, by) - read_in_order(before, by));
                   };
                   return step(DateOrder::day_first) != step(DateOrder::month_first) &&
                          step(order) <= std::chrono::hours(1);
               }) != stamps.end();
    };
    if (runs_on(DateOrder::day_first) == runs_on(DateOrder::month_first)) return std::nullopt;
    return runs_on(DateOrder::day_first) ? DateOrder::day_first : DateOrder::month_first;
}

}  // namespace spinwind
