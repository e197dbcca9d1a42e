#include "engine/measure/records/corrections.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"

namespace spinwind::measure {
namespace {

std::vector<Period> periods_of(const Channel& channel, const DataSource& source, const SourceClock& clock) {
    auto periods = gather(channel.corrections, [&](const Correction& correction) {
        return correction.period ? clock.period_of(*correction.period, source) : Period{};
    });
    for (std::size_t later = 0; later < periods.size(); ++later) {
        for (std::size_t i = 0; i < later; ++i) {
            if (periods[i].from >= periods[later].to || periods[later].from >= periods[i].to) continue;
            throw InputError(
                channel.corrections[later].where,
                fmt::format("two corrections of {} apply at the same time. Give them periods that do not "
                            "overlap. If a period ends with a date and no time, it includes all of that day.",
                            channel.signal));
        }
    }
    return periods;
}

Unit unit_of(const Correction& correction, const Channel& channel, const ChannelLog& log) {
    if (!correction.unit && log.units.size() > 1) {
        throw InputError(correction.where,
                         fmt::format("the files have {} in {} and in {}, so the unit of the offset is not "
                                     "clear. Add the key unit to the correction.",
                                     channel.signal, log.units[0].name, log.units[1].name));
    }
    if (correction.unit && correction.unit->is_energy() != log.is_energy())
        throw InputError(correction.where,
                         "the correction and its column must both have a unit of energy, or both a unit of "
                         "power. Remove the correction's unit.");
    return correction.unit.value_or(log.units.front());
}

/// Corrected values are judged here, as those in the file may be raw signals such as volts.
void remove_impossible(const Channel& channel, const DataSource& source, SourceRows& rows, ChannelLog& log) {
    Series& values = rows.records.signals.at(channel.signal);
    const Unit& unit = log.units.front();
    UnitEvidence evidence;
    for (std::size_t row = 0; row < values.size(); ++row) {
        double& value = values[row];
        if (channel.is_direction() && std::abs(value) <= 900 && !is_within({-180, 360}, value))
            value = compass(value);
        if (std::isnan(value) || is_within(channel.possible, value)) {
            evidence.not_zero += std::abs(value) > 0 ? 1 : 0;
        } else if (channel.dimension == Dimension::speed && value < 0 && value > -1) {
            value = 0;  // an anemometer that stands still, with a negative offset
        } else {
            ++evidence.not_zero;
            evidence.add_impossible(unit.from_standard(std::exchange(value, no_value)), rows.where(row));
        }
    }
    log.add(evidence, unit, channel, source);
}

}  // namespace

void correct_values(const Channel& channel, const DataSource& source, const SourceClock& clock,
                    bool stamps_at_end, SourceRows& rows, ChannelLog& log) {
    Series& values = rows.records.signals.at(channel.signal);
    const auto periods = periods_of(channel, source, clock);
    log.corrected.resize(periods.size());
    for (std::size_t i = 0; i < periods.size(); ++i) {
        const Correction& correction = channel.corrections[i];
        const Unit unit = unit_of(correction, channel, log);
        for (std::size_t row = 0; row < values.size(); ++row) {
            const Time time = rows.records.times[row] - Duration(stamps_at_end ? 1 : 0);
            if (time < periods[i].from || time >= periods[i].to || std::isnan(values[row])) continue;
            values[row] =
                unit.to_standard(correction.slope * unit.from_standard(values[row]) + correction.offset);
            if (log.corrected[i].count++ == 0) log.corrected[i].first = rows.where(row);
        }
    }
    if (!log.is_energy()) remove_impossible(channel, source, rows, log);
}

void check_power_from_energy(const Channel& channel, const DataSource& source, Series& power,
                             ChannelLog& log) {
    std::size_t impossible = 0;
    std::size_t given = 0;
    std::size_t falls = 0;
    double before = no_value;
    for (double& value : power) {
        if (std::isnan(value)) continue;
        ++given;
        falls += std::exchange(before, value) > value ? 1 : 0;
        if (is_within(channel.possible, value)) continue;
        ++impossible;
        value = no_value;
    }
    log.impossible.add(source.where, impossible);
    if (2 * impossible <= given && (falls > 0 || impossible == 0)) return;
    throw InputError(
        source.where,
        fmt::format("{} is read as the energy of each row in {}, but that gives more power than this turbine "
                    "can produce. If it is a meter's running total, take its differences first. If it has "
                    "another unit, set {}.",
                    in_quotes(channel.column), log.units.front().name, units_key(source, channel)));
}

}  // namespace spinwind::measure
