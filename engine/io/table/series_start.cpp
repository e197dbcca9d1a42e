#include "engine/io/table/series_start.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/time_zone.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/date_order.hpp"

namespace spinwind {

void SeriesStart::add(const std::string& stamp, const Location& where) {
    const bool is_first = first_text_.empty();
    if (is_first) {
        first_text_ = stamp;
        first_place_ = where;
    }
    auto written = parse_written_time(stamp);
    if (!written || !(is_first || !stamps_.empty())) return;
    const auto zone = written->zone.empty() ? std::nullopt : TimeZone::named(std::string(written->zone));
    written->clock.change([&](Time clock) {
        const auto moments = zone ? zone->moments_of(clock) : std::nullopt;
        return moments ? moments->first : clock - written->offset.value_or(Duration{});
    });
    if (written->zone.empty() || zone) stamps_.push_back({written->clock});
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
    const ClockReadings& first = stamps_.front().clock;
    if (const auto only = only_reading(first); only && (first.is_certain() || !stated)) return only;
    auto order = stated ? stated : proven_order(std::span(stamps_));
    if (!order && (order = order_over_midnight(std::span(stamps_)))) {
        monitor.warning(
            fmt::format("{}: the dates are read {}, because only this order makes the series continuous over "
                        "midnight. If that is wrong, set --date-order.",
                        first_place_.source, order_name(*order)));
    }
    if (!order) {
        throw InputError(first_place_,
                         fmt::format("{} Set --date-order to {}, or give the first time with --start.",
                                     ambiguous_date_text(first), order_choices(first)));
    }
    if (first[*order] == ClockReadings::none)
        throw InputError(first_place_,
                         fmt::format("the date is not {}. Check --date-order.", order_name(*order)));
    return first[*order];
}

}  // namespace spinwind
