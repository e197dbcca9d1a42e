#include "engine/measure/records/ordering.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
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

void fill_gaps(Records& records, std::size_t row, std::size_t from) {
    for (auto& [name, values] : records.signals) {
        if (std::isnan(values[row])) values[row] = values[from];
    }
}

/// The column that most likely names the turbines, for an example.
std::string turbine_column(const std::vector<std::string>& names) {
    const auto found = std::ranges::find_if(names, [](const std::string& name) {
        return std::ranges::any_of(words_in(name), [](const std::string& word) {
            return word.starts_with("turb") ||
                   is_listed(word, "|wtg|wt|wea|wec|asset|unit|device|station|anlage|éolienne|id|name|");
        });
    });
    return found == names.end() ? "Turbine" : in_quotes(*found);
}

}  // namespace

bool rows_differ(const Records& records, std::size_t one, std::size_t other) {
    return std::ranges::any_of(records.signals, [=](const auto& signal) {
        return values_differ(signal.second[one], signal.second[other]);
    });
}

void Irregularities::report(const DataSource& source, const Records& records, bool is_alone, bool is_averaged,
                            const SourceNotes& notes) const {
    // Files that overlap, and a clock that was set back, repeat some times too.
    const std::size_t twice = in_same_file + (in_same_file > 0 ? clock_change.count : 0);
    if ((twice >= 3 && 10 * twice > kept) || (twice >= 50 && 50 * twice > kept) ||
        (conflicting.count >= 3 && 2 * conflicting.count > kept)) {
        throw InputError(
            conflicting.first,
            fmt::format("this time is repeated with other values. The same happens in {} in total. If the "
                        "data hold several turbines, select one by its name in filters, as in {{column: {}, "
                        "equals: T01}}. To measure them all, name that column in {}.columns.turbine. If the "
                        "times lack their seconds or their time of day, check {}.columns.time.",
                        counted(conflicting.count, "row"), turbine_column(records.column_names), source.key,
                        source.key));
    }
    if (clock_change.count > 0 && !is_alone) {
        throw InputError(
            clock_change.first,
            fmt::format(
                "this hour appears twice, as happens when summer time ends, so it cannot be joined with the "
                "other sources. Set {}.time_zone to the name of the zone, such as Europe/Copenhagen.",
                source.key));
    }
    using enum ReadingStep::Action;
    notes.warn(corrected, unsorted, "row", "the time is out of order, so the rows are sorted");
    notes.warn(dropped, repeated, "row",
               "the record is a duplicate, as happens when files overlap, and is counted once");
    notes.warn(
        dropped, conflicting, "row",
        std::string(
            "the time is a duplicate, but the two rows have different values. Only the earlier row is kept") +
            (source.turbine_column.empty() ? ". If the rows come from several turbines, select one in filters"
                                           : ""));
    notes.warn(is_averaged ? dropped : recognised, clock_change, "row",
               fmt::format("this hour appears twice, as happens when summer time ends. {} kept. To give each "
                           "its correct time, set {}.time_zone",
                           is_averaged ? "The first is" : "Both are", source.key));
}

RowOrder rows_by_time(const SourceRows& rows) {
    const auto& times = rows.records.times;
    RowOrder order = indices(times.size());
    if (!std::ranges::is_sorted(times))
        std::ranges::stable_sort(order, {}, [&times](std::size_t row) { return times[row]; });
    return order;
}

void remove_duplicates(SourceRows& rows, const SourceClock& clock, RowOrder& sorted, Irregularities& found) {
    const auto& times = rows.records.times;
    const auto is_amiss = [&times](std::size_t row, std::size_t next) {
        return next < row || times[next] == times[row];
    };
    if (std::ranges::adjacent_find(sorted, is_amiss) == sorted.end()) {
        found.kept += sorted.size();
        return;
    }
    const auto in_changing_hour = [&](std::size_t row) {
        const RowStamp& stamp = rows.stamps[row];
        const Time shown = clock.date_order ? stamp.clock[*clock.date_order] : ClockReadings::none;
        return !clock.zone.has_summer_time() && stamp.offset_minutes == RowStamp::no_offset &&
               may_be_clock_change(shown == ClockReadings::none ? stamp.clock.latest() : shown);
    };
    const auto sorted_times = gather(sorted, [&times](std::size_t row) { return times[row]; });
    std::vector<std::size_t> kept;
    for (const std::size_t row : sorted) {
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
                   whole_hour_repeats(sorted_times, times[row])) {
            found.clock_change.add(rows.where(row));
            kept.push_back(row);
        } else {
            found.conflicting.add(rows.where(row));
            found.in_same_file += same_file ? 1 : 0;
        }
    }
    found.kept += kept.size();
    sorted = std::move(kept);
}

void keep_rows(const RowOrder& kept, Records& records) {
    if (kept.size() == records.times.size() && std::ranges::is_sorted(kept)) return;
    const auto keep = [&kept](auto& values) {
        values = gather(kept, [&values](std::size_t row) { return values[row]; });
    };
    for (auto& signal : records.signals) keep(signal.second);
    keep(records.times);
}

}  // namespace spinwind::measure
