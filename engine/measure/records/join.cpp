#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/measure/records/clock_lag.hpp"
#include "engine/measure/records/records.hpp"
#include "engine/measure/records/states.hpp"

namespace spinwind::measure {
namespace {

/// Moves each time to the nearest of the periods that start at `origin`.
void snap(const DataSource& source, Time origin, Records& part, Notes& notes) {
    Duration largest{};
    for (Time& time : part.times) {
        const Duration late = time - nearest_multiple(time, origin, part.period);
        largest = std::max(largest, std::chrono::abs(late));
        time -= late;
    }
    for (Time& time : part.incomplete) time = nearest_multiple(time, origin, part.period);
    part.sources.front().largest_offset = seconds_of(largest);
    if (100 * largest <= part.period) return;  // Pedersen and Gómez Arranz 2018, B.2
    notes.monitor.warning(fmt::format(
        "the clocks disagree: the timestamps of {} differ by up to {:g} s from the first source's periods. "
        "That is more than 1 % of the averaging time. Each record is assigned to the nearest period.",
        source.key, seconds_of(largest)));
}

void add_part(const DataSource& source, Records part, Records& all) {
    for (auto& [name, values] : part.signals) {
        if (all.signals.contains(name))
            throw InputError(source.where, fmt::format("two sources have the column {}. Add the key source "
                                                       "to the filter, to say which one you mean.",
                                                       in_quotes(name)));
        Series& joined = all.signals[name] = Series(all.times.size(), no_value);
        for (std::size_t row = 0, slot = 0; row < values.size(); ++row) {
            while (all.times[slot] < part.times[row]) ++slot;
            joined[slot] = values[row];
        }
        values = Series();
        all.words[name] = std::move(part.words[name]);
    }
    all.column_names.insert(all.column_names.end(), part.column_names.begin(), part.column_names.end());
    const auto added =
        all.incomplete.insert(all.incomplete.end(), part.incomplete.begin(), part.incomplete.end());
    std::inplace_merge(all.incomplete.begin(), added, all.incomplete.end());
    all.sources.push_back(part.sources.front());
}

void check_lags(const Campaign& campaign, const std::vector<std::string>& wind_signals, Records& all,
                Notes& notes) {
    const auto first = static_cast<std::size_t>(std::ranges::find_if_not(wind_signals, &std::string::empty) -
                                                wind_signals.begin());
    for (std::size_t i = first + 1; i < wind_signals.size(); ++i) {
        if (wind_signals[i].empty()) continue;
        const ClockLag lag = clock_lag(all, *all.find(wind_signals[first]), *all.find(wind_signals[i]));
        if (lag.checked) all.sources[i].lag = lag.periods * seconds_of(all.period);
        if (lag.periods == 0) continue;
        notes.monitor.warning(fmt::format(
            "the clocks disagree: between {} and {}, {} of {} shows the same gusts {:g} min {} than {} of "
            "{}. Check the keys time_zone and stamps, or set clock_ahead_s.",
            time_text(lag.from, 0).substr(0, 10), time_text(lag.to, 0).substr(0, 10), wind_signals[i],
            campaign.sources[i].key, std::abs(all.sources[i].lag) / 60, lag.periods > 0 ? "later" : "earlier",
            wind_signals[first], campaign.sources[first].key));
    }
}

Records join_parts(const Campaign& campaign, std::vector<Records> parts, Notes& notes) {
    Records all;
    all.period = parts.front().period;
    const Time origin = parts.front().times[parts.front().times.size() / 2];
    std::vector<std::string> wind_signals;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        snap(campaign.sources[i], origin, parts[i], notes);
        const auto middle = all.times.insert(all.times.end(), parts[i].times.begin(), parts[i].times.end());
        std::inplace_merge(all.times.begin(), middle, all.times.end());
        all.times.erase(std::unique(all.times.begin(), all.times.end()), all.times.end());
        wind_signals.push_back(parts[i].first_of(
            {"reference_speed", "spinner_speed", "control_speed", "nacelle_speed", "power", "rotor_speed"}));
    }
    for (std::size_t i = 0; i < parts.size(); ++i) add_part(campaign.sources[i], std::move(parts[i]), all);
    check_lags(campaign, wind_signals, all, notes);
    return all;
}

/// A filter's column belongs to the source that has values in it. An alarm that never came has none at all.
void add_empty_columns(const Campaign& campaign, Records& records) {
    for (const DataSource& source : campaign.sources) {
        for (const Channel& channel : source.channels) {
            if (channel.may_be_absent && is_among(channel.signal, records.column_names))
                records.signals.try_emplace(channel.signal, records.times.size(), no_value);
        }
    }
}

}  // namespace

Records joined_records(const Campaign& campaign, std::vector<Records> parts, Notes& notes) {
    Records all =
        parts.size() == 1 ? std::move(parts.front()) : join_parts(campaign, std::move(parts), notes);
    add_empty_columns(campaign, all);
    return all;
}

}  // namespace spinwind::measure
