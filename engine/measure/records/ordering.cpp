#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/records/source_rows.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

/// Clocks go back early on a Sunday, in the autumn of either hemisphere.
bool may_be_clock_change(Time time) {
    const auto day = std::chrono::floor<std::chrono::days>(time + std::chrono::hours(2));
    const auto month = static_cast<unsigned>(std::chrono::year_month_day(day).month());
    return std::chrono::weekday(day) == std::chrono::Sunday && time - day <= std::chrono::hours(4) &&
           (month == 3 || month == 4 || (month >= 9 && month <= 11));
}

/// One stamp that comes twice is a duplicate, unless it is the only one of its hour.
bool whole_hour_repeats(const std::vector<Time>& sorted, Time time) {
    constexpr std::chrono::minutes reach(59);
    const auto first = std::ranges::lower_bound(sorted, time - reach);
    const auto end = std::ranges::upper_bound(sorted, time + reach);
    return *first == end[-1] || std::adjacent_find(first, end, [time](Time one, Time next) {
                                    return one == next && one != time;
                                }) != end;
}

bool rows_differ(const Records& records, std::size_t one, std::size_t other) {
    return std::ranges::any_of(records.signals, [=](const auto& signal) {
        return std::abs(signal.second[one] - signal.second[other]) > 1e-9 * std::abs(signal.second[one]);
    });
}

void fill_gaps(Records& records, std::size_t row, std::size_t from) {
    for (auto& [name, values] : records.signals) {
        if (std::isnan(values[row])) values[row] = values[from];
    }
}

struct Irregularities {
    Tally unsorted, repeated, conflicting, clock_change;

    void report(const DataSource& source, bool is_alone, Notes& notes) const {
        if (clock_change.count > 0 && !is_alone) {
            throw InputError(
                clock_change.first,
                fmt::format(
                    "this hour comes twice, as when summer time ends, so it cannot be joined with the "
                    "other sources. Set {}.time_zone to the place, such as Europe/Copenhagen.",
                    source.key));
        }
        const auto tell = [&notes](const Tally& tally, std::string_view text) {
            if (tally.count > 0)
                notes.monitor.warning(
                    fmt::format("{}: {} ({}).", tally.first.text(), text, counted(tally.count, "such row")));
        };
        tell(unsorted, "the time is out of order, so the rows are sorted");
        tell(repeated, "the record is a duplicate, as where files overlap, and counts once");
        tell(conflicting, "the time is a duplicate with other values; the earlier row is kept");
        tell(clock_change, fmt::format("this hour comes twice, as when summer time ends. Both are kept; "
                                       "{}.time_zone would place them",
                                       source.key));
    }
};

std::map<Time, Duration> written_offsets(const SourceRows& rows) {
    std::map<Time, Duration> offsets;
    const auto& stamps = rows.stamps;
    for (std::size_t row = 0; row < stamps.size(); ++row) {
        const auto differs = [&](std::size_t other) {
            return other >= stamps.size() || stamps[other].offset_minutes != stamps[row].offset_minutes;
        };
        const std::chrono::minutes offset(stamps[row].offset_minutes);
        if (stamps[row].offset_minutes != RowStamp::no_offset && (differs(row - 1) || differs(row + 1)))
            offsets[rows.records.times[row] + offset] = offset;
    }
    return offsets;
}

/// The rows that count, in the order of time.
std::vector<std::size_t> distinct_rows(const DataSource& source, SourceRows& rows, Irregularities& found) {
    const auto& times = rows.records.times;
    const auto in_changing_hour = [&](std::size_t row) {
        const RowStamp& stamp = rows.stamps[row];
        const bool month_first = rows.records.sources.front().date_order == DateOrder::month_first;
        return !source.zone.has_summer_time() && stamp.offset_minutes == RowStamp::no_offset &&
               may_be_clock_change(month_first || stamp.day_first == Time::min() ? stamp.month_first
                                                                                 : stamp.day_first);
    };
    std::vector<std::size_t> order(times.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&times](std::size_t row) { return times[row]; });
    const auto sorted = gather(order, [&times](std::size_t row) { return times[row]; });
    std::vector<std::size_t> kept;
    for (const std::size_t row : order) {
        mann::check_stop();
        const auto earlier = std::find_if(kept.rbegin(), kept.rend(),
                                          [&](std::size_t other) { return times[other] != times[row]; });
        const auto twins = std::span(kept).last(earlier - kept.rbegin());
        const auto same = std::ranges::find_if(
            twins, [&](std::size_t twin) { return !rows_differ(rows.records, twin, row); });
        const bool same_file = !kept.empty() && rows.file_of(row) == rows.file_of(kept.back());
        if (same != twins.end()) {
            fill_gaps(rows.records, *same, row);
            found.repeated.add(rows.where(row));
        } else if (twins.empty()) {
            if (same_file && row < kept.back() && !in_changing_hour(row))
                found.unsorted.add(rows.where(kept.back()));
            kept.push_back(row);
        } else if (twins.size() == 1 && same_file && in_changing_hour(row) &&
                   whole_hour_repeats(sorted, times[row])) {
            found.clock_change.add(rows.where(row));
            kept.push_back(row);
        } else {
            found.conflicting.add(rows.where(row));
        }
    }
    return kept;
}

}  // namespace

Records ordered_records(const DataSource& source, SourceRows rows, bool is_alone, Notes& notes) {
    Records& records = rows.records;
    auto& times = records.times;
    std::tie(times, records.sources.emplace_back().date_order) = resolve_stamps(source, rows, notes);
    records.sources.front().records = times.size();
    records.sources.front().offsets = written_offsets(rows);
    if (source.time_columns.empty() || std::ranges::adjacent_find(times, std::greater_equal()) == times.end())
        return std::move(records);

    Irregularities found;
    const auto kept = distinct_rows(source, rows, found);
    found.report(source, is_alone, notes);
    for (auto& signal : records.signals)
        signal.second = gather(kept, [&signal](std::size_t row) { return signal.second[row]; });
    records.times = gather(kept, [&times](std::size_t row) { return times[row]; });
    records.sources.front().records = kept.size();
    return std::move(records);
}

}  // namespace spinwind::measure
