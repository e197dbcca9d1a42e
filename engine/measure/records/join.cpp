#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/measure/records/source_rows.hpp"

namespace spinwind::measure {
namespace {

constexpr Duration ten_minutes = std::chrono::minutes(10);

Records read_one_source(const Campaign& campaign, const DataSource& source, Notes& notes) {
    SourceReader reader(source);
    for (const auto& table : source.tables) notes.files.push_back(reader.add_table(table));
    return ordered_records(source, reader.finish(notes), campaign.sources.size() == 1, notes);
}

/// The step of a regular log, also where most of its records are gone. Nothing if they are hours apart.
std::optional<Duration> usual_step(const std::vector<Time>& times) {
    std::vector<Duration> steps;
    for (std::size_t i = 1; i < times.size(); ++i) {
        if (times[i] != times[i - 1]) steps.push_back(times[i] - times[i - 1]);
    }
    if (steps.empty()) return std::nullopt;
    const auto low = steps.begin() + static_cast<std::ptrdiff_t>(steps.size() / 5);
    std::ranges::nth_element(steps, low);
    if (*low > std::chrono::hours(1)) return std::nullopt;
    return *low > std::chrono::minutes(2) ? std::chrono::round<std::chrono::minutes>(*low)
                                          : *low;  // stamps may jitter
}

Duration averaging_period(const Campaign& campaign, const std::vector<Records>& parts, Notes& notes) {
    const Duration period =
        campaign.averaging.value_or(usual_step(parts.front().times).value_or(ten_minutes));
    if (!campaign.averaging && period != ten_minutes)
        notes.monitor.warning(
            fmt::format("the records are taken as means over {:g} s, which is their usual step. If that is "
                        "wrong, set averaging_s.",
                        seconds_of(period)));
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const Duration step = usual_step(parts[i].times).value_or(period);
        if (step == period || (campaign.averaging && step % period == Duration{})) continue;
        throw InputError(
            campaign.sources[i].where,
            fmt::format(
                "the records of {} are {:g} s apart, but the campaign's are means over {:g} s. Average all "
                "sources over the same time; if records were thinned out, set averaging_s.",
                campaign.sources[i].key, seconds_of(step), seconds_of(period)));
    }
    return period;
}

void move_to_period_starts(const DataSource& source, Records& part, Notes& notes) {
    const Duration shift = source.clock_ahead + (source.stamps_at_end ? part.period : Duration{});
    for (std::size_t i = 0; i < part.times.size(); ++i)
        part.times[i] = source.time_columns.empty() ? Time{} + static_cast<std::int64_t>(i) * part.period
                                                    : part.times[i] - shift;
    if (source.stamps_at_end)
        notes.corrections.push_back(
            fmt::format("The stamps of {} are moved from the end of each record to its start.", source.name));
    if (source.clock_ahead != Duration{})
        notes.corrections.push_back(fmt::format("The clock of {} is set back by {:g} s.", source.name,
                                                seconds_of(source.clock_ahead)));
}

/// Moves each time to the nearest of the periods that start at `origin`.
void snap(const DataSource& source, Time origin, Records& part, Notes& notes) {
    Duration largest{};
    for (Time& time : part.times) {
        const Duration late =
            ((time - origin + part.period / 2) % part.period + part.period) % part.period - part.period / 2;
        largest = std::max(largest, std::chrono::abs(late));
        time -= late;
    }
    part.sources.front().largest_offset = seconds_of(largest);
    if (100 * largest <= part.period) return;  // Pedersen and Gómez Arranz 2018, B.2
    notes.monitor.warning(
        fmt::format("the clocks disagree: the stamps of {} are up to {:g} s off the first source's periods, "
                    "more than 1 % of "
                    "the averaging time. Each record joins the nearest period.",
                    source.key, seconds_of(largest)));
}

void add_part(const DataSource& source, Records part, Records& all) {
    for (auto& [name, values] : part.signals) {
        if (all.signals.contains(name))
            throw InputError(
                source.where,
                fmt::format("two sources have the column {}. Give its filter a source.", in_quotes(name)));
        Series& joined = all.signals[name] = Series(all.times.size(), no_value);
        for (std::size_t row = 0, slot = 0; row < values.size(); ++row) {
            while (all.times[slot] < part.times[row]) ++slot;
            joined[slot] = values[row];
        }
        values = Series();
        all.words[name] = std::move(part.words[name]);
    }
    all.column_names.insert(all.column_names.end(), part.column_names.begin(), part.column_names.end());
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
            "{}. Check "
            "time_zone and stamps, or set clock_ahead_s.",
            time_text(lag.from, 0).substr(0, 10), time_text(lag.to, 0).substr(0, 10), wind_signals[i],
            campaign.sources[i].key, std::abs(all.sources[i].lag) / 60, lag.periods > 0 ? "later" : "earlier",
            wind_signals[first], campaign.sources[first].key));
    }
}

}  // namespace

Records read_records(const Campaign& campaign, Notes& notes) {
    std::vector<Records> parts;
    for (const auto& source : campaign.sources) parts.push_back(read_one_source(campaign, source, notes));
    Records all;
    all.period = averaging_period(campaign, parts, notes);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        parts[i].period = all.period;
        move_to_period_starts(campaign.sources[i], parts[i], notes);
    }
    if (parts.size() == 1) return std::move(parts.front());

    const Time origin = parts.front().times[parts.front().times.size() / 2];
    std::vector<std::string> wind_signals;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        snap(campaign.sources[i], origin, parts[i], notes);
        const auto middle = all.times.insert(all.times.end(), parts[i].times.begin(), parts[i].times.end());
        std::inplace_merge(all.times.begin(), middle, all.times.end());
        all.times.erase(std::unique(all.times.begin(), all.times.end()), all.times.end());
        wind_signals.push_back(
            parts[i].first_of({"reference_speed", "spinner_speed", "control_speed", "power", "rotor_speed"}));
    }
    for (std::size_t i = 0; i < parts.size(); ++i) add_part(campaign.sources[i], std::move(parts[i]), all);
    check_lags(campaign, wind_signals, all, notes);
    return all;
}

}  // namespace spinwind::measure
