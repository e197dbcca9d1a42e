#include "engine/measure/records/source_clock.hpp"

#include <fmt/format.h>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/date_order.hpp"

namespace spinwind::measure {

Time SourceClock::moment_of(const WrittenTime& written, bool is_end, const Location& where,
                            const std::string& order_key) const {
    const auto clock = date_order ? written.clock[*date_order] : only_reading(written.clock);
    if (!clock) {
        throw InputError(where,
                         fmt::format("the date is ambiguous, and the data do not show the order of day and "
                                     "month. Write the year first and with four digits, or set {}.",
                                     order_key));
    }
    if (*clock == ClockReadings::none) {
        throw InputError(where, fmt::format("this is not a valid date in the order that the data use, which "
                                            "is {}. Write it in that order, or as in 2026-03-31 12:00.",
                                            order_name(date_order.value_or(DateOrder::day_first))));
    }
    const Time end = *clock + std::chrono::days(is_end && !written.has_time_of_day ? 1 : 0);
    if (written.offset) return end - *written.offset;
    const bool names_place = written.zone.find('/') != std::string_view::npos;
    const auto own_zone = names_place ? TimeZone::named(std::string(written.zone)) : zone;
    if (!own_zone)
        throw InputError(where, in_quotes(written.zone) + " is not a known time zone. Correct it.");
    if (!offsets.empty() && own_zone->is_utc()) {
        const auto next = offsets.upper_bound(end);
        return end - (next == offsets.begin() ? next : std::prev(next))->second;
    }
    const auto moments = own_zone->moments_of(end);
    if (!moments) {
        throw InputError(
            where,
            fmt::format(
                "the time {} does not exist in the data's time zone, because the clocks skip it. Correct it.",
                time_text(end, 0).substr(0, 16)));
    }
    return is_end ? moments->last : moments->first;
}

Period SourceClock::period_of(const WrittenPeriod& period, const DataSource& source) const {
    const auto end_at = [&](const std::string& text, bool is_end) {
        const auto written = parse_written_time(trimmed(text));
        if (!written)
            throw InputError(period.where,
                             in_quotes(text) + " is not a date. Write it as in 2026-03-31 12:00.");
        return moment_of(*written, is_end, period.where, source.key + ".date_order");
    };
    const Period found{end_at(period.ends[0], false), end_at(period.ends[1], true)};
    if (found.to > found.from) return found;
    throw InputError(
        period.where,
        "the period does not end after its start. Check the dates, and the order of day and month.");
}

std::vector<Time> SourceClock::readings_at(const std::vector<Time>& moments) const {
    if (offsets.empty() || !zone.is_utc())
        return gather(moments, [this](Time moment) { return zone.clock_at(moment); });
    std::map<Time, Duration> by_moment;
    for (const auto& [clock, offset] : offsets) by_moment[clock - offset] = offset;
    return gather(moments, [&by_moment](Time moment) {
        const auto next = by_moment.upper_bound(moment);
        return moment + (next == by_moment.begin() ? next : std::prev(next))->second;
    });
}

}  // namespace spinwind::measure
