#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "engine/io/table/date_order.hpp"
#include "engine/measure/records/source_rows.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

using Stamps = std::span<const RowStamp>;

/// For a file that proves no order itself.
std::optional<DateOrder> source_order(const DataSource& source, const SourceRows& rows, Notes& notes) {
    if (source.date_order) return source.date_order;
    const auto lacks = [&rows](Time RowStamp::*order) {
        return std::ranges::count(rows.stamps, Time::min(), order) > 0;
    };
    if (lacks(&RowStamp::day_first) && lacks(&RowStamp::month_first)) return std::nullopt;
    if (const auto order = proven_order(Stamps(rows.stamps))) return order;
    const auto order = order_over_midnight(Stamps(rows.stamps));
    if (order) {
        notes.monitor.warning(
            fmt::format("{}: the dates are read {}, as only then do the records run on over midnight. "
                        "If that is wrong, set {}.date_order.",
                        rows.file_names.front(), order_name(*order), source.key));
    }
    return order;
}

/// Turns one file's clock times into UTC.
class FileClock {
public:
    FileClock(const DataSource& source, const SourceRows& rows, std::vector<Time>& times)
        : source_(&source), rows_(&rows), times_(&times) {}

    void convert(std::size_t first, std::size_t end) {
        auto& times = *times_;
        std::vector<std::pair<std::size_t, TimeZone::Moments>> twofold;
        const bool newest_first = times[first] > times[end - 1] + std::chrono::hours(1);
        for (std::size_t row = first; row < end; ++row) {
            if (row % 4096 == 0) mann::check_stop();
            const std::int32_t offset = rows_->stamps[row].offset_minutes;
            if (offset != RowStamp::no_offset) {
                times[row] -= std::chrono::minutes(offset);
                continue;
            }
            const auto moments = source_->zone.moments_of(times[row]);
            if (!moments) {
                throw InputError(
                    rows_->where(row),
                    fmt::format("clocks in this time zone skip this time, so the logger did not follow "
                                "summer time. Give {}.time_zone as an offset, such as \"+01:00\".",
                                source_->key));
            }
            times[row] = moments->first;
            if (moments->last != moments->first) twofold.emplace_back(row, *moments);
        }
        if (newest_first) std::ranges::reverse(twofold);
        place_repeated_hour(twofold);
    }

private:
    /// A stamp that comes twice is first in summer time. One that comes once follows the row before it.
    void place_repeated_hour(const std::vector<std::pair<std::size_t, TimeZone::Moments>>& twofold) {
        std::map<Time, std::pair<int, int>> counts;  // in all, and so far
        for (const auto& [row, moments] : twofold) ++counts[moments.first].first;
        for (const auto& [row, moments] : twofold) {
            auto& [total, seen] = counts[moments.first];
            const bool follows = moments.first <= latest_ && latest_ < moments.last;
            if (total > 1 ? seen++ % 2 == 1 : follows) (*times_)[row] = moments.last;
            latest_ = (*times_)[row];
        }
    }

    const DataSource* source_;
    const SourceRows* rows_;
    std::vector<Time>* times_;
    Time latest_ = Time::min();
};

Time clock_time(const DataSource& source, const SourceRows& rows, std::size_t row,
                std::optional<DateOrder> order) {
    const RowStamp& stamp = rows.stamps[row];
    if (!order && stamp.day_first != stamp.month_first) {
        throw InputError(rows.where(row), fmt::format("{} Set {}.date_order to day_first or month_first.",
                                                      ambiguous_date_text(stamp), source.key));
    }
    const Time time = read_in_order(stamp, order.value_or(DateOrder::day_first));
    if (time != Time::min()) return time;
    throw InputError(
        rows.where(row),
        fmt::format("the date is not {}, as {}. Correct it, or check {}.date_order.", order_name(*order),
                    source.date_order ? "the campaign says" : "an earlier one in the file is", source.key));
}

}  // namespace

std::pair<std::vector<Time>, std::optional<DateOrder>> resolve_stamps(const DataSource& source,
                                                                      const SourceRows& rows, Notes& notes) {
    const auto shared_order = source_order(source, rows, notes);
    std::vector<Time> times(rows.stamps.size());
    FileClock clock(source, rows, times);
    std::size_t first = 0;
    for (const std::size_t end : rows.file_ends) {
        const auto order =
            shared_order ? shared_order : proven_order(Stamps(rows.stamps).subspan(first, end - first));
        for (std::size_t row = first; row < end; ++row) times[row] = clock_time(source, rows, row, order);
        if (first < end) clock.convert(first, end);
        first = end;
    }
    return {std::move(times), shared_order};
}

}  // namespace spinwind::measure
