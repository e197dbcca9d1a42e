#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/io/table/row_stamp.hpp"

/// Whether a file's dates have the day, the month or a year of two digits first.
namespace spinwind {

/// As in "day first".
[[nodiscard]] const char* order_name(DateOrder order);

/// The start of the message for a date whose order is open. The caller adds the remedy.
[[nodiscard]] std::string ambiguous_date_text(const ClockReadings& clock);

/// The orders that this date allows, as a setting spells them: "day_first or month_first".
[[nodiscard]] std::string order_choices(const ClockReadings& clock);

/// The only order that is left once enough of the dates are read.
[[nodiscard]] std::optional<DateOrder> proven_order(std::span<const RowStamp> stamps);

/// Records that run on over midnight in one order would have a gap of a month or a year at just that moment
/// in the others.
[[nodiscard]] std::optional<DateOrder> order_over_midnight(std::span<const RowStamp> stamps);

/// Whether no one order reads all the dates.
[[nodiscard]] bool orders_conflict(std::span<const RowStamp> stamps);

/// The one time that the readings give, if they give only one.
[[nodiscard]] std::optional<Time> only_reading(const ClockReadings& clock);

}  // namespace spinwind
