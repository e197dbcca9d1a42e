#include "engine/io/table/series_start.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/io/table/date_order.hpp"

namespace spinwind {

void SeriesStart::add(const std::string& stamp, const Location& where) {
    const auto read = [&stamp](DateOrder order) {
        const auto written = parse_written_time(stamp, order);
        return written ? written->clock - written->offset.value_or(Duration{}) : Time::min();
    };
    const bool is_first = first_text_.empty();
    if (is_first) {
        first_text_ = stamp;
        first_place_ = where;
    }
    const Stamp both{read(DateOrder::day_first), read(DateOrder::month_first)};
    if (std::max(both.day_first, both.month_first) != Time::min() && (is_first || !stamps_.empty()))
        stamps_.push_back(both);
}

std::optional<Time> SeriesStart::time(std::optional<DateOrder> stated, Monitor& monitor) const {
    if (stamps_.empty()) {
        if (!first_text_.empty())
            monitor.warning(fmt::format(
                "{}: {} has no date that can be read, so the file's times are not used. Give the first "
                "time with --start.",
                first_place_.text(), in_quotes(first_text_)));
        return std::nullopt;
    }
    const Stamp& first = stamps_.front();
    if (first.day_first == first.month_first) return first.day_first;
    auto order = stated ? stated : proven_order(std::span(stamps_));
    if (!order && (order = order_over_midnight(std::span(stamps_)))) {
        monitor.warning(fmt::format(
            "{}: the dates are read {}, as only then does the series run on over midnight. If that is "
            "wrong, set --date-order.",
            first_place_.source, order_name(*order)));
    }
    if (!order) {
        throw InputError(
            first_place_,
            ambiguous_date_text(first) +
                " Set --date-order to day_first or month_first, or give the first time with --start.");
    }
    if (read_in_order(first, *order) == Time::min())
        throw InputError(first_place_,
                         fmt::format("the date is not {}. Check --date-order.", order_name(*order)));
    return read_in_order(first, *order);
}

}  // namespace spinwind
