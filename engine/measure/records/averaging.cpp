#include "engine/measure/records/averaging.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/records/bins.hpp"
#include "engine/measure/records/coverage.hpp"
#include "engine/measure/records/row_steps.hpp"
#include "engine/measure/records/stray_times.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

/// A stamp that jitters around the start of a period belongs on it.
std::vector<Time> steadied(const std::vector<Time>& times, const PeriodGrid& grid) {
    std::vector<Time> steady = times;
    for (std::size_t row = 0; row < times.size(); ++row) {
        const Duration before = row > 0 ? times[row] - times[row - 1] : grid.period;
        const Duration after = row + 1 < times.size() ? times[row + 1] - times[row] : grid.period;
        const Time start = nearest_multiple(times[row], grid.origin, grid.period);
        if (10 * std::chrono::abs(times[row] - start) <= std::min({before, after, grid.period}))
            steady[row] = start;
    }
    return steady;
}

Duration tick_for(const std::vector<Time>& times, Duration period) {
    constexpr std::int64_t most_ticks = 1 << 20;
    const auto is_whole = [](Time time) {
        return time.time_since_epoch() % std::chrono::seconds(1) == Duration{};
    };
    Duration tick = std::chrono::seconds(1);
    if (!std::ranges::all_of(times, is_whole)) tick = std::min(tick, usual_step(times).value_or(tick) / 4);
    return std::max({tick, period / most_ticks, Duration(1)});
}

}  // namespace

struct Averager::Part {
    std::vector<Time> times;
    std::vector<const Series*> values;
    std::vector<StateFilters> filters;
    const std::function<Location(std::size_t)>& where;
};

Averager::Averager(const Campaign& campaign, const DataSource& source, PeriodGrid grid, bool stamps_at_end)
    : campaign_(&campaign), source_(&source), grid_(grid), stamps_at_end_(stamps_at_end) {
    const auto index_of = [&channels = source.channels](const char* signal) {
        const auto found = std::ranges::find(channels, signal, &Channel::signal);
        return found == channels.end() ? SIZE_MAX : static_cast<std::size_t>(found - channels.begin());
    };
    for (const Channel& channel : source.channels) {
        Signal& signal =
            signals_.emplace_back(Signal{&channel, channel.may_hold_words ? Kind::state : Kind::mean});
        if (channel.is_direction()) signal.kind = Kind::direction;
        if (channel.signal == "reference_std")
            signal = {&channel, Kind::deviation, index_of("reference_speed")};
        if (channel.signal == "spinner_std") signal = {&channel, Kind::deviation, index_of("spinner_speed")};
        if (channel.signal != "turbulence_intensity") continue;
        signal = {&channel, Kind::intensity, index_of("reference_speed")};
        if (signal.speed == SIZE_MAX) signal.speed = index_of("spinner_speed");
        if (signal.speed == SIZE_MAX) signal.kind = Kind::deviation;
    }
}

void Averager::add(const Records& rows, const std::function<Location(std::size_t)>& where,
                   Irregularities& found) {
    if (rows.times.empty()) return;
    if (tick_ == Duration{}) tick_ = tick_for(rows.times, grid_.period);
    Part part{steadied(rows.times, grid_), {}, {}, where};
    for (const Signal& signal : signals_) {
        part.values.push_back(rows.find(signal.channel->signal));
        part.filters.emplace_back(*campaign_, rows, signal.channel->signal);
    }
    const Time origin = grid_.origin + Duration(stamps_at_end_ ? 1 : 0);
    for (std::size_t first = 0, end = 0; first < part.times.size(); first = end) {
        mann::check_stop();
        const std::int64_t index = steps_from(origin, part.times[first], grid_.period);
        while (end < part.times.size() && part.times[end] < origin + (index + 1) * grid_.period) ++end;
        add_slot(part, index, first, end, found);
    }
}

void Averager::add_slot(const Part& part, std::int64_t index, std::size_t first, std::size_t end,
                        Irregularities& found) {
    const auto [entry, is_new] = slots_.try_emplace(index);
    Slot& slot = entry->second;
    if (is_new) {
        slot = {sums_.size(), part.times[first], part.where(first), 0,
                std::vector<bool>(grid_.period / tick_ + 2)};
        sums_.resize(sums_.size() + signals_.size());
    }
    // Counted from the stamped end of the period, so that a whole record is at tick 0.
    const Time stamped = grid_.origin + (index + (stamps_at_end_ ? 1 : 0)) * grid_.period;
    const auto tick_of = [&](std::size_t row) {
        return (std::chrono::abs(part.times[row] - stamped) + tick_ / 2) / tick_;
    };
    std::vector<std::size_t> fresh;
    fresh.reserve(end - first);
    for (std::size_t row = first; row < end; ++row) {
        if (!is_new && slot.ticks[tick_of(row)]) {
            note_duplicate(part, slot, row, found);
        } else if (row == first || part.times[row] != part.times[row - 1]) {
            fresh.push_back(row);
        }
    }
    for (const std::size_t row : fresh) slot.ticks[tick_of(row)] = true;
    slot.rows += fresh.size();
    for (std::size_t signal = 0; signal < signals_.size(); ++signal)
        add_values(part, signal, fresh, sums_[slot.first_sums + signal]);
    if (fresh.size() < end - first && !is_new && !is_in_conflict_ && !slot.copy_sums) {
        slot.copy_sums = sums_.size();
        sums_.resize(sums_.size() + signals_.size());
    }
    if (!slot.copy_sums) return;
    std::vector<std::size_t> all(end - first);
    std::iota(all.begin(), all.end(), first);
    slot.copy_rows += all.size();
    for (std::size_t signal = 0; signal < signals_.size(); ++signal)
        add_values(part, signal, all, sums_[*slot.copy_sums + signal]);
}

/// Only a period's first row is still known, so it stands for all of them.
void Averager::note_duplicate(const Part& part, const Slot& slot, std::size_t row, Irregularities& found) {
    --found.kept;
    if (part.times[row] == slot.first_time) {
        is_in_conflict_ = false;
        for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
            const bool differs =
                values_differ((*part.values[signal])[row], sums_[slot.first_sums + signal].first);
            is_in_conflict_ |= differs;
            if (differs && part.filters[signal].name_values()) ++signals_[signal].conflicts;
        }
        conflicts_ += is_in_conflict_ ? 1 : 0;
        is_in_same_file_ = part.where(row).source == slot.where.source;
    }
    found.in_same_file += is_in_conflict_ && is_in_same_file_ ? 1 : 0;
    Tally& cases = is_in_conflict_ ? found.conflicting : found.repeated;
    if (cases.count++ == 0) cases.first = part.where(row);
}

void Averager::add_values(const Part& part, std::size_t signal, std::span<const std::size_t> rows,
                          Sums& sums) const {
    const Series& values = *part.values[signal];
    const auto for_each_value = [&](const auto& add) {
        for (const std::size_t row : rows) {
            if (std::isnan(values[row])) continue;
            if (sums.count++ == 0) sums.first = values[row];
            add(values[row], row);
        }
    };
    const Kind kind = signals_[signal].kind;
    if (kind == Kind::mean) {
        // About the first value, so that equal values give just that value.
        for_each_value([&sums](double value, std::size_t /*row*/) {
            sums.sum += value - sums.first;
            sums.second_sum += square(value - sums.first);
        });
    } else if (kind == Kind::direction) {
        for_each_value([&sums](double value, std::size_t /*row*/) {
            sums.sum += std::cos(radians(value));
            sums.second_sum += std::sin(radians(value));
        });
    } else if (kind == Kind::state) {
        // `sum` is the value that the earliest filter removes, if one does.
        const StateFilters& filters = part.filters[signal];
        for_each_value([&](double value, std::size_t /*row*/) {
            if (sums.count == 1 ||
                (value != sums.sum && filters.first_to_remove(value) < filters.first_to_remove(sums.sum)))
                sums.sum = value;
        });
    } else {
        const Series* speeds = kind == Kind::intensity ? part.values[signals_[signal].speed] : nullptr;
        for_each_value([&](double value, std::size_t row) {
            const double deviation = value * (speeds != nullptr ? (*speeds)[row] : 1);
            if (!std::isnan(deviation)) sums.sum += square(deviation);
            sums.count -= static_cast<std::size_t>(std::isnan(deviation));
        });
    }
}

double Averager::mean_of(std::size_t signal, const Slot& slot) const {
    const Sums& sums = sums_[slot.first_sums + signal];
    const auto [channel, kind, speed, conflicts] = signals_[signal];
    const auto count = static_cast<double>(sums.count);
    if (sums.count == 0) return no_value;
    if (kind == Kind::state) return sums.sum;
    if (sums.count == 1) return sums.first;
    if (kind == Kind::mean) return sums.first + sums.sum / count;
    if (kind == Kind::direction) return DirectionMean{{sums.sum, sums.second_sum}}.signed_mean();
    if (speed == SIZE_MAX) return std::sqrt(sums.sum / count);
    // The variance within the rows, and that between their means.
    const Sums& speeds = sums_[slot.first_sums + speed];
    const auto rows = static_cast<double>(speeds.count);
    const double between = std::max(speeds.second_sum / rows - square(speeds.sum / rows), 0.0);
    const double deviation = std::sqrt(sums.sum / count + between);
    const double result = kind == Kind::intensity ? deviation / mean_of(speed, slot) : deviation;
    return std::isfinite(result) ? result : no_value;
}

std::string Averager::signal_that_names_turbines() const {
    for (const Signal& signal : signals_) {
        const bool are_many =
            signal.channel->signal == "status" ? 2 * conflicts_ >= slots_.size() : conflicts_ >= 3;
        if (are_many && 10 * signal.conflicts >= 9 * conflicts_) return signal.channel->signal;
    }
    return "";
}

void Averager::end_rows(Tally& strays) {
    for (const auto& [index, slot] : slots_) {
        for (std::size_t signal = 0;
             slot.copy_sums && slot.copy_rows <= slot.rows && signal < signals_.size(); ++signal) {
            const Sums& of_copy = sums_[*slot.copy_sums + signal];
            if (Sums& sums = sums_[slot.first_sums + signal]; of_copy.count > sums.count) sums = of_copy;
        }
    }
    const auto times =
        gather(slots_, [this](const auto& entry) { return grid_.origin + entry.first * grid_.period; });
    std::vector<std::size_t> rows_before{0};
    for (const auto& entry : slots_) rows_before.push_back(rows_before.back() + entry.second.rows);
    const auto [first, end] =
        true_span({times.size(), [&times](std::size_t record_index) { return times[record_index]; },
                   [&rows_before](std::size_t record_index) { return rows_before[record_index]; }, nullptr});
    std::size_t record_index = 0;
    for (auto slot = slots_.begin(); slot != slots_.end(); ++record_index) {
        const bool is_stray = record_index < first || record_index >= end;
        if (is_stray) strays.add(slot->second.where, slot->second.rows);
        slot = is_stray ? slots_.erase(slot) : std::next(slot);
    }
}

void Averager::finish(const std::string& energy, Records& records, const SourceNotes& notes) const {
    const auto patterns = gather(
        slots_, [this](const auto& entry) { return pattern_of(entry.second.ticks, tick_, grid_.period); });
    const auto steps = row_times(patterns, grid_.period);
    const auto filters = gather(signals_, [&](const Signal& signal) {
        return StateFilters(*campaign_, records, signal.channel->signal);
    });
    std::vector<Series> means(signals_.size(), Series(slots_.size(), no_value));
    records.times.clear();
    Tally averaged;
    Tally incomplete;
    std::vector<Tally> too_few(signals_.size());
    for (const auto& entry : slots_) {
        const Slot& slot = entry.second;
        const std::size_t record_index = records.times.size();
        records.times.push_back(grid_.origin + entry.first * grid_.period);
        const Duration step = steps[record_index];
        const double coverage =
            static_cast<double>(patterns[record_index].rows) * seconds_of(step) / seconds_of(grid_.period);
        const auto is_enough = [&](std::size_t count) {
            return coverage * static_cast<double>(count) / static_cast<double>(slot.rows) >=
                   source_->least_coverage - 1e-6;
        };
        if (!is_enough(slot.rows)) {
            incomplete.add(slot.where);
            records.incomplete.push_back(records.times.back());
            continue;
        }
        if (step < grid_.period) averaged.add(slot.where, slot.rows);
        for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
            const double mean = mean_of(signal, slot);
            const bool is_alarm = signals_[signal].kind == Kind::state &&
                                  filters[signal].first_to_remove(mean) != StateFilters::passes;
            const std::size_t count = sums_[slot.first_sums + signal].count;
            if (is_enough(count) || is_alarm) {
                means[signal][record_index] =
                    signals_[signal].channel->signal == energy ? mean * 3600 / seconds_of(step) : mean;
            } else if (count > 0 && signals_[signal].kind != Kind::state) {
                too_few[signal].add(slot.where);
            }
        }
    }
    using enum ReadingStep::Action;
    for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
        const auto [channel, kind, speed, conflicts] = signals_[signal];
        records.signals[channel->signal] = std::move(means[signal]);
        notes.warn(dropped, too_few[signal], "period",
                   fmt::format("{} has too few values in this period to be averaged, so it is treated as "
                               "missing. The limit is set by {}.min_coverage_percent",
                               in_quotes(channel->column), source_->key));
        if (kind != Kind::deviation || speed != SIZE_MAX) continue;
        notes.all.monitor.warning(
            fmt::format("{} is too low after its rows are averaged, because {} does not have the wind speed "
                        "that it belongs to. Read both signals from the same source.",
                        channel->signal, source_->key));
    }
    notes.note(converted, averaged, "row",
               fmt::format("Faster rows are averaged into records of {:g} s.", seconds_of(grid_.period)));
    notes.warn(dropped, incomplete, "period",
               fmt::format("the rows cover less than {:g} % of this period of {:g} s, so the period is left "
                           "out. The limit is set by {}.min_coverage_percent",
                           100 * source_->least_coverage, seconds_of(grid_.period), source_->key));
}

}  // namespace spinwind::measure
