#include "engine/measure/records/row_path.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/records/corrections.hpp"
#include "engine/measure/records/stray_times.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

/// Judged by the latest rows, as they are written.
bool are_quick(const SourceRows& rows, Duration period) {
    const auto latest = std::span(rows.stamps).last(std::min<std::size_t>(rows.stamps.size(), 10'000));
    auto times = gather(latest, [](const RowStamp& stamp) { return stamp.clock.latest(); });
    std::ranges::sort(times);
    return 2 * usual_step(times).value_or(period) <= period;
}

void remove_empty_signals(const DataSource& source, Records& records) {
    for (const Channel& channel : source.channels) {
        const auto is_missing = [](double value) { return std::isnan(value); };
        if (channel.may_be_absent && std::ranges::all_of(records.signals[channel.signal], is_missing))
            records.signals.erase(channel.signal);
    }
}

}  // namespace

RowPath::RowPath(const Campaign& campaign, const DataSource& source, const SourceReader& reader,
                 Expected expected)
    : campaign_(&campaign),
      source_(&source),
      reader_(&reader),
      expected_(std::move(expected)),
      logs_(source.channels.size()),
      resolver_(source),
      turbines_(campaign, source) {
    expected_.code_searches.resize(source.channels.size());
    if (!expected_.turbine_signal.empty()) turbines_.choose_by(expected_.turbine_signal);
}

SourceReader::Answer RowPath::take_part(SourceRows& rows) {
    const auto period = expected_.period;
    if (!period || source_->time_columns.empty() || !(averager_ || are_quick(rows, *period)))
        return SourceReader::Answer::not_wanted;
    if (!resolver_.can_resolve(rows)) return SourceReader::Answer::soon;
    put_in_order(rows, false);
    if (!averager_)
        averager_.emplace(*campaign_, *source_, PeriodGrid{*period, expected_.origin.value_or(midnight())},
                          reader_->stamps_at_end());
    average(rows);
    return SourceReader::Answer::taken;
}

void RowPath::end_rows(SourceRows& rows) {
    put_in_order(rows, !averager_);
    average(rows);
    if (averager_) averager_->end_rows(strays_);
    if (irregularities_.kept == 0) turbines_.fail_as_empty(rows.records);
}

void RowPath::put_in_order(SourceRows& rows, bool are_all) {
    resolver_.resolve(rows);
    const auto& channels = source_->channels;
    for (std::size_t i = 0; i < channels.size(); ++i) logs_[i].units = reader_->channels()[i].units;
    const auto remove_codes = [&](std::size_t i) {
        if (!source_->finds_codes || channels[i].may_hold_words) return;
        for (const Unit& unit : logs_[i].units)
            expected_.code_searches[i].remove_codes(channels[i], unit, campaign_->turbine, rows,
                                                    rows.records.signals.at(channels[i].signal),
                                                    logs_[i].codes);
    };
    // The power's search looks at the wind, so it comes last.
    const std::size_t power = std::ranges::find(channels, "power", &Channel::signal) - channels.begin();
    mann::parallel_for(channels.size(), [&](std::size_t i) {
        if (i != power) remove_codes(i);
    });
    if (power < channels.size()) remove_codes(power);
    for (std::size_t i = 0; i < channels.size(); ++i) {
        if (!channels[i].corrections.empty())
            correct_values(channels[i], *source_, resolver_.clock(), reader_->stamps_at_end(), rows,
                           logs_[i]);
    }
    if (source_->time_columns.empty()) {
        irregularities_.kept = rows.stamps.size();
        return;
    }
    order_ = rows_by_time(rows);
    if (are_all) remove_stray_times(rows, order_, strays_);
    turbines_.apply(rows, order_);
    remove_duplicates(rows, resolver_.clock(), order_, irregularities_);
    keep_rows(order_, rows.records);

    const auto& times = rows.records.times;
    if (!times.empty()) span_ = {std::min(span_.from, times.front()), std::max(span_.to, times.back())};
    if (const auto bursts = rows_in_bursts(times)) {
        irregularities_.conflicting.add(rows.where(order_[bursts->first]), bursts->second);
        irregularities_.in_same_file += bursts->second;
    }
    if (!usual_step_) usual_step_ = usual_step(times);
    if (!usual_step_ || times.empty()) return;
    if (!step_) std::tie(step_, slow_stamp_) = std::pair(usual_step_, times[times.size() / 2]);
    for (const Stretch& stretch : stretches_of(times, *usual_step_)) {
        stretches_.emplace_back(stretch, rows.where(order_[stretch.first]));
        if (stretch.step <= std::max(ten_minutes, *usual_step_) && stretch.step >= *step_)
            std::tie(step_, slow_stamp_) = std::pair(stretch.step, times[stretch.first + 1]);
    }
}

void RowPath::average(const SourceRows& rows) {
    if (averager_)
        averager_->add(
            rows.records, [&](std::size_t row) { return rows.where(order_[row]); }, irregularities_);
}

std::optional<Time> RowPath::origin_for(Duration period) const {
    if (!step_ || !slow_stamp_ || 4 * *step_ < 3 * period) return std::nullopt;
    const Time on_clock = nearest_multiple(*slow_stamp_, midnight(), period);
    return 20 * std::chrono::abs(on_clock - *slow_stamp_) <= period ? on_clock : *slow_stamp_;
}

std::optional<RowPath::Expected> RowPath::second_reading(const PeriodGrid& grid) const {
    if (!averager_) return std::nullopt;
    std::string turbine_signal = averager_->signal_that_names_turbines();
    if (averager_->grid().matches(grid) && turbine_signal.empty() &&
        std::ranges::none_of(expected_.code_searches, &CodeSearch::came_too_late))
        return std::nullopt;
    return Expected{grid.period, grid.origin, std::move(turbine_signal), expected_.code_searches};
}

void RowPath::check_steps(Duration period, const SourceNotes& notes) const {
    const Duration step = usual_step_.value_or(period);
    const bool is_thinned = campaign_->averaging && step % period == Duration{};
    if (!is_thinned && (step > period || (period % step != Duration{} && 10 * step > period))) {
        throw InputError(
            source_->where,
            fmt::format("the records of {} are {:g} s apart, but the campaign's records are means over {:g} "
                        "s. Set averaging_s to a whole multiple of each source's time step.",
                        source_->key, seconds_of(step), seconds_of(period)));
    }
    for (const auto& [stretch, where] : stretches_) {
        if (stretch.step <= std::max(period, step) || is_same_step(stretch.step, std::max(period, step)))
            continue;
        const auto found =
            fmt::format("from here on the rows are {:g} s apart, but elsewhere they are {:g} s apart",
                        seconds_of(stretch.step), seconds_of(step));
        const Duration common(std::lcm(stretch.step.count(), period.count()));
        if (common != stretch.step) {
            throw InputError(
                where, fmt::format("{}. Set averaging_s to {:g}, so that all rows are averaged to that time.",
                                   found, seconds_of(common)));
        }
        if (!campaign_->averaging) {
            throw InputError(
                where, fmt::format("{}. If these rows are means over the longer time, set averaging_s to "
                                   "{:g}, so that all rows are averaged to that time. If they are the "
                                   "shorter means, with rows missing between them, set averaging_s to {:g}.",
                                   found, seconds_of(stretch.step), seconds_of(period)));
        }
        notes.warn(ReadingStep::Action::recognised, {1, where}, "stretch",
                   fmt::format("{}. The rows are treated as means over {:g} s, as averaging_s says", found,
                               seconds_of(period)));
        return;
    }
}

/// For rows that are whole records. One that lies within the period of another is of a shorter time.
void RowPath::move_to_period_starts(SourceRows& rows, const PeriodGrid& grid,
                                    const SourceNotes& notes) const {
    auto& times = rows.records.times;
    const auto off_grid = [&](std::size_t row) {
        return std::chrono::abs(times[row] - nearest_multiple(times[row], grid.origin, grid.period));
    };
    RowOrder kept;
    kept.reserve(times.size());
    Tally extra;
    for (std::size_t row = 0; row < times.size(); ++row) {
        const Duration step =
            kept.empty() || source_->time_columns.empty() ? grid.period : times[row] - times[kept.back()];
        if (step == Duration{} || !is_within_period(step, grid.period)) {
            kept.push_back(row);
            continue;
        }
        extra.add(rows.where(
            order_[off_grid(row) < off_grid(kept.back()) ? std::exchange(kept.back(), row) : row]));
    }
    keep_rows(kept, rows.records);
    notes.warn(ReadingStep::Action::dropped, extra, "row",
               "the row lies within the period of another record, and is left out");
    const Duration shift = reader_->stamps_at_end() ? grid.period : Duration{};
    for (std::size_t i = 0; i < times.size(); ++i) {
        times[i] =
            source_->time_columns.empty()
                ? Time{} + static_cast<std::int64_t>(i) * grid.period
                : Time(std::chrono::floor<std::chrono::seconds>(times[i] + std::chrono::milliseconds(500))) -
                      shift;
    }
}

Records RowPath::finish(SourceRows& rows, const PeriodGrid& grid, const SourceNotes& notes) {
    Records& records = rows.records;
    const auto& channels = source_->channels;
    auto logs = reader_->channels();
    for (std::size_t i = 0; i < channels.size(); ++i) logs[i].add(logs_[i]);
    const std::size_t energy = std::ranges::find_if(logs, &ChannelLog::is_energy) - logs.begin();
    const bool is_quick = 2 * usual_step_.value_or(grid.period) <= grid.period;
    if (!averager_ && !source_->time_columns.empty() &&
        (is_quick || has_quicker_rows(records.times, grid.period))) {
        averager_.emplace(*campaign_, *source_, grid, reader_->stamps_at_end());
        average(rows);
    }
    reader_->report(notes);
    resolver_.report(notes);
    notes.warn(ReadingStep::Action::dropped, strays_, "row",
               "the time is far from all other times, so it must be wrong, and the row is left out");
    turbines_.report(notes);
    irregularities_.report(*source_, records, campaign_->sources.size() == 1, averager_.has_value(), notes);
    check_steps(grid.period, notes);
    if (averager_) {
        averager_->finish(energy < channels.size() ? channels[energy].signal : "", records, notes);
    } else {
        move_to_period_starts(rows, grid, notes);
        if (energy < channels.size()) {
            for (double& value : records.signals.at(channels[energy].signal))
                value *= 3600 / seconds_of(grid.period);
        }
    }
    if (energy < channels.size())
        check_power_from_energy(channels[energy], *source_, records.signals.at(channels[energy].signal),
                                logs[energy]);
    for (std::size_t i = 0; i < channels.size(); ++i) logs[i].report(channels[i], *source_, notes);
    if (records.incomplete.size() < records.times.size()) remove_empty_signals(*source_, records);
    records.period = grid.period;
    records.sources = {SourceSummary{records.times.size(), resolver_.clock()}};
    return std::move(records);
}

}  // namespace spinwind::measure
