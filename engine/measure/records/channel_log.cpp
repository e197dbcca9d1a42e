#include "engine/measure/records/channel_log.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"

namespace spinwind::measure {
namespace {

/// Another unit that would explain the value as well.
std::string rival_text(const Unit& named, double written, const Channel& channel) {
    const bool is_narrow =
        channel.dimension == Dimension::temperature || channel.dimension == Dimension::pressure;
    for (const Unit& unit : units_of(channel.dimension)) {
        if (is_narrow && unit.name != named.name && is_within(channel.possible, unit.to_standard(written)))
            return fmt::format(" The value would also be possible in {}.", unit.name);
    }
    return "";
}

void check_unit(const UnitEvidence& evidence, const Unit& unit, const Channel& channel,
                const DataSource& source) {
    const auto& sample = evidence.sample;
    if (evidence.impossible.count * 10 <= evidence.not_zero || sample.empty()) return;
    for (const Unit& other : units_of(channel.dimension)) {
        const auto is_explained = [&](const auto& found) {
            return is_within(channel.possible, other.to_standard(found.first));
        };
        if (2 * static_cast<std::size_t>(std::ranges::count_if(sample, is_explained)) <= sample.size())
            continue;
        const auto& [written, where] = *std::ranges::find_if(sample, is_explained);
        throw InputError(
            where,
            fmt::format("{} is {:.10g}{}, too {} for {}{}. If it is in {}, set {}. If it marks a missing "
                        "value, add it to {}.missing.{}",
                        in_quotes(channel.column), written,
                        channel.corrections.empty() ? "" : " after its correction",
                        unit.to_standard(written) < channel.possible.low ? "low" : "high",
                        unit.name == "fraction" ? "a fraction" : unit.name,
                        channel.dimension == Dimension::power ? " at this rated power" : "", other.name,
                        units_key(source, channel), source.key, rival_text(other, written, channel)));
    }
}

std::string conversion_text(const Channel& channel, const Unit& unit) {
    const auto column = in_quotes(channel.column);
    if (unit.is_energy())
        return fmt::format(
            "{} is the energy of each row in {}. It is divided by the row's duration to give kW.", column,
            unit.name);
    const bool is_of_rated = channel.dimension == Dimension::power && is_listed(unit.name, "|%|pu|");
    const auto standard = units_of(channel.dimension).front().name;
    return fmt::format("{} is in {}{}, and is converted to {}.", column, unit.name,
                       is_of_rated ? " of rated power" : "",
                       standard == "fraction" ? "a fraction" : standard);
}

void report_corrections(const Channel& channel, const ChannelLog& log, const SourceNotes& notes) {
    for (std::size_t i = 0; i < log.corrected.size(); ++i) {
        const auto& [slope, offset, unit, period, where] = channel.corrections[i];
        const auto unit_name = unit.value_or(log.units.front()).name;
        const std::string sentence = fmt::format(
            "value x of {} becomes {:.10g}·x {} {:.10g}{}{}{}.", channel.signal, slope,
            offset < 0 ? "−" : "+", std::abs(offset), unit_name.empty() || unit_name == "fraction" ? "" : " ",
            unit_name == "fraction" ? "" : unit_name,
            period ? fmt::format(", from {} to {}", period->ends[0], period->ends[1]) : "");
        notes.note(ReadingStep::Action::corrected, log.corrected[i], "value", "Each " + sentence);
        if (log.corrected[i].count > 0)
            notes.all.corrections.push_back("Each " + sentence);
        else
            notes.all.monitor.warning(
                fmt::format("{}: this correction of {} has no effect, because no value lies in its period. "
                            "Check the dates.",
                            where.text(), channel.signal));
    }
}

}  // namespace

std::string units_key(const DataSource& source, const Channel& channel) {
    return fmt::format("{}.units.{}", source.key, channel.key());
}

void UnitEvidence::add_impossible(double written, const Location& where) {
    impossible.add(where);
    if (written != 0 && sample.size() < sample_size) sample.emplace_back(written, where);
}

void UnitEvidence::add(const UnitEvidence& later) {
    not_zero += later.not_zero;
    impossible.add(later.impossible);
    codes.add(later.codes.first_code, later.codes.cases);
    if (sample.size() < sample_size) sample.insert(sample.end(), later.sample.begin(), later.sample.end());
}

void ChannelLog::add(const UnitEvidence& evidence, const Unit& unit, const Channel& channel,
                     const DataSource& source) {
    check_unit(evidence, unit, channel, source);
    impossible.add(evidence.impossible);
    codes.add(evidence.codes.first_code, evidence.codes.cases);
}

void ChannelLog::add(const ChannelLog& later) {
    impossible.add(later.impossible);
    codes.add(later.codes.first_code, later.codes.cases);
    corrected = later.corrected;
}

void ChannelLog::report(const Channel& channel, const DataSource& source, const SourceNotes& notes) const {
    using enum ReadingStep::Action;
    const auto column = in_quotes(channel.column);
    const auto standard = units_of(channel.dimension).front().name;
    for (const Unit& unit : units) {
        if (unit.name != standard) notes.note(converted, conversion_text(channel, unit));
    }
    notes.warn(recognised, unknown_unit, "file",
               fmt::format("the unit of {} is not known, so it is read in {}. If that is wrong, set {}",
                           column, standard, units_key(source, channel)));
    if (units.size() > 1) {
        notes.warn(recognised, unstated, "file",
                   fmt::format("{} has no unit in this file, so it is read in {}, although another file "
                               "gives it a different unit. If that is wrong, set {}",
                               column, standard, units_key(source, channel)));
    }
    report_corrections(channel, *this, notes);
    notes.warn(dropped, impossible, "value",
               fmt::format("{} is outside {:g} to {:g} {}, and is treated as missing", column,
                           channel.possible.low, channel.possible.high, standard));
    notes.warn(dropped, codes.cases, "value",
               fmt::format(
                   "{} has a logger's error code such as {}, which is treated as missing. To confirm this, "
                   "add the code to {}.missing{}",
                   column, codes.first_code, source.key,
                   is_sure_code(codes.first_code)
                       ? ""
                       : fmt::format(". If it is a measured value, set {}.find_codes to false", source.key)));
}

}  // namespace spinwind::measure
