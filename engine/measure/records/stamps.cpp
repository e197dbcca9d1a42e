#include "engine/measure/records/stamps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "engine/io/table/date_order.hpp"
#include "engine/measure/records/row_steps.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

using Stamps = std::span<const RowStamp>;
using TwofoldRows = std::vector<std::pair<std::size_t, TimeZone::Moments>>;

bool are_certain(Stamps stamps) {
    return std::ranges::all_of(stamps, &ClockReadings::is_certain, &RowStamp::clock);
}

/// A stamp that comes twice is first in summer time. One that comes once follows the `latest` before it. With
/// several turbines, each stamp comes that many times as often.
void place_repeated_hour(const TwofoldRows& twofold, std::vector<Time>& times, Time& latest) {
    std::map<Time, std::pair<int, int>> counts;  // in all, and so far
    std::map<Time, int> runs;                    // of equal stamps, one after the other
    for (std::size_t i = 0; i < twofold.size(); ++i) {
        const Time stamp = twofold[i].second.first;
        ++counts[stamp].first;
        if (i == 0 || twofold[i - 1].second.first != stamp) ++runs[stamp];
    }
    Time before = Time::min();
    for (const auto& [row, moments] : twofold) {
        auto& [total, seen] = counts[moments.first];
        const bool goes_by_runs = runs[moments.first] > 1;
        if (!goes_by_runs || before != moments.first) ++seen;
        const bool follows = moments.first <= latest && latest < moments.last;
        if (total > 1 ? seen % 2 == 0 : follows) times[row] = moments.last;
        latest = times[row];
        before = moments.first;
    }
}

Time clock_time(const DataSource& source, const SourceRows& rows, std::size_t row,
                std::optional<DateOrder> order) {
    const ClockReadings& clock = rows.stamps[row].clock;
    const auto time = order ? clock[*order] : only_reading(clock);
    if (!time) {
        throw InputError(rows.where(row),
                         fmt::format("{} Set {}.date_order to {}.", ambiguous_date_text(clock), source.key,
                                     order_choices(clock)));
    }
    if (!order || *time != ClockReadings::none) return *time;
    throw InputError(
        rows.where(row),
        fmt::format("the date is not {}, as {}. Correct it, or check {}.date_order.", order_name(*order),
                    source.date_order ? "the campaign file says it is" : "an earlier date in the file is",
                    source.key));
}

void add_written_offsets(const SourceRows& rows, std::map<Time, Duration>& offsets) {
    const auto& stamps = rows.stamps;
    for (std::size_t row = 0; row < stamps.size(); ++row) {
        const auto differs = [&](std::size_t other) {
            return other >= stamps.size() || stamps[other].offset_minutes != stamps[row].offset_minutes;
        };
        const std::chrono::minutes offset(stamps[row].offset_minutes);
        if (stamps[row].offset_minutes != RowStamp::no_offset && (differs(row - 1) || differs(row + 1)))
            offsets[rows.records.times[row] + offset] = offset;
    }
}

/// For a file whose stamps mark another place in their periods than the source's do.
void move_stamps(std::span<Time> times, double share_of_step) {
    std::vector<Time> sorted(times.begin(), times.end());
    std::ranges::sort(sorted);
    const Duration shift = duration_of(share_of_step * seconds_of(usual_step(sorted).value_or(ten_minutes)));
    for (Time& time : times) time -= shift;
}

}  // namespace

StampResolver::StampResolver(const DataSource& source)
    : source_(&source), clock_{source.zone, source.date_order} {}

bool StampResolver::can_resolve(const SourceRows& rows) const {
    const auto is_twofold = [&zone = rows.files.back().zone](Time clock) {
        const auto moments = clock == ClockReadings::none ? std::nullopt : zone.moments_of(clock);
        return moments && moments->first != moments->last;
    };
    return std::ranges::none_of(rows.stamps.back().clock.by_order, is_twofold) &&
           (clock_.date_order || are_certain(rows.stamps) || proven_order(rows.stamps) ||
            order_over_midnight(rows.stamps));
}

/// Nothing if each file must prove its own.
std::optional<DateOrder> StampResolver::shared_order(const SourceRows& rows) {
    if (source_->date_order || are_certain(rows.stamps)) return clock_.date_order;
    if (orders_conflict(rows.stamps)) return std::nullopt;
    if (const auto proven = proven_order(rows.stamps)) {
        is_order_proven_ |= !clock_.date_order || clock_.date_order == proven;
        return clock_.date_order = proven;
    }
    if (const auto likely = order_over_midnight(rows.stamps)) {
        if (guessed_in_.empty()) guessed_in_ = rows.files.front().name;
        clock_.date_order = likely;
    }
    return clock_.date_order;
}

/// From the file's clock times to UTC.
void StampResolver::convert(SourceRows& rows, std::size_t first, const SourceRows::File& file) {
    auto& times = rows.records.times;
    TwofoldRows twofold;
    const bool newest_first = times[first] > times[file.end - 1] + std::chrono::hours(1);
    for (std::size_t row = first; row < file.end; ++row) {
        if (row % 4096 == 0) mann::check_stop();
        const std::int32_t offset = rows.stamps[row].offset_minutes;
        if (offset != RowStamp::no_offset) {
            times[row] -= std::chrono::minutes(offset);
            continue;
        }
        const auto moments = file.zone.moments_of(times[row]);
        if (!moments) {
            throw InputError(
                rows.where(row),
                fmt::format(
                    "this time does not exist in the time zone, because the clocks skip it. So the logger "
                    "did not follow summer time. Give {}.time_zone as an offset, such as \"+01:00\".",
                    source_->key));
        }
        times[row] = moments->first;
        if (moments->last != moments->first) twofold.emplace_back(row, *moments);
    }
    if (newest_first) std::ranges::reverse(twofold);
    place_repeated_hour(twofold, times, latest_twofold_);
}

void StampResolver::resolve(SourceRows& rows) {
    auto& times = rows.records.times;
    times.assign(rows.stamps.size(), Time{});
    if (source_->time_columns.empty()) return;
    const auto shared = shared_order(rows);
    std::size_t first = 0;
    for (const auto& file : rows.files) {
        if (first == file.end) continue;
        const auto order =
            shared ? shared : proven_order(Stamps(rows.stamps).subspan(first, file.end - first));
        for (std::size_t row = first; row < file.end; ++row)
            times[row] = clock_time(*source_, rows, row, order);
        const std::size_t middle = (first + file.end) / 2;
        const Duration since_midnight = times[middle] - std::chrono::floor<std::chrono::days>(times[middle]);
        convert(rows, first, file);
        if (!midnight_)
            std::tie(midnight_, clock_.zone) = std::pair(times[middle] - since_midnight, file.zone);
        if (file.stamped_later != 0)
            move_stamps(std::span(times).subspan(first, file.end - first), file.stamped_later);
        first = file.end;
    }
    add_written_offsets(rows, clock_.offsets);
    for (Time& time : times) time -= source_->clock_ahead;
}

void StampResolver::report(const SourceNotes& notes) const {
    using enum ReadingStep::Action;
    if (clock_.date_order && !guessed_in_.empty() && !is_order_proven_) {
        notes.all.monitor.warning(
            fmt::format("{}: the dates are read {}, because only this order makes the records continuous "
                        "over midnight. If that is wrong, set {}.date_order.",
                        guessed_in_, order_name(*clock_.date_order), source_->key));
    }
    if (clock_.date_order)
        notes.note(recognised, fmt::format("The dates are read {}.", order_name(*clock_.date_order)));
    if (source_->clock_ahead == Duration{}) return;
    notes.all.corrections.push_back(fmt::format("The clock of {} is set back by {:g} s.", source_->name,
                                                seconds_of(source_->clock_ahead)));
    notes.note(corrected, notes.all.corrections.back());
}

}  // namespace spinwind::measure
