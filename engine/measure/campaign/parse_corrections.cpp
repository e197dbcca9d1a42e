#include <fmt/format.h>

#include <algorithm>

#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

void add_correction(const Setting& setting, const std::optional<WrittenPeriod>& shared_period,
                    Channel& channel, const Campaign& campaign) {
    if (!setting.has("slope") && !setting.has("offset"))
        setting.fail("corrects nothing. Add slope or offset.");
    if (channel.may_hold_words)
        setting.fail(
            "refers to a column with codes or words, which cannot be corrected. Remove the correction.");
    Correction correction{setting.has("slope") ? setting["slope"].number() : 1,
                          setting.has("offset") ? setting["offset"].number() : 0, std::nullopt, shared_period,
                          setting.where()};
    if (correction.slope == 0)
        setting["slope"].fail("is 0, which would make all values the same. Correct it.");
    if (setting.has("unit"))
        correction.unit =
            read_unit(setting["unit"], channel.dimension).with_rated_power(campaign.turbine.rated_power);
    if (setting.has("period")) correction.period = read_written_period(setting["period"]);
    if (correction.period && campaign.sources.back().time_columns.empty())
        setting.fail("has a period, which needs the records' times. Add time to columns.");
    channel.corrections.push_back(std::move(correction));
}

void read_corrections_of(const Setting& signal, const std::optional<WrittenPeriod>& period,
                         Campaign& campaign) {
    auto& channels = campaign.sources.back().channels;
    for (const auto& item : signal.items()) {
        std::string name = signal.key();
        if (std::ranges::count(channels, name, &Channel::signal) == 0 &&
            std::ranges::count(channels, name, &Channel::profile) > 0)
            name = profile_signal_at(name, item["height_m"].number());
        const auto channel = std::ranges::find(channels, name, &Channel::signal);
        if (channel == channels.end())
            item.fail(fmt::format("corrects {}, which this source does not read. Add it to columns.", name));
        add_correction(item, period, *channel, campaign);
    }
}

void warn_of_uncorrected_deviations(const Setting& corrections, const DataSource& source) {
    for (const auto& [speed, deviation] :
         {std::pair("reference_speed", "reference_std"), std::pair("spinner_speed", "spinner_std")}) {
        const auto of_speed = std::ranges::find(source.channels, speed, &Channel::signal);
        const auto of_deviation = std::ranges::find(source.channels, deviation, &Channel::signal);
        if (of_speed == source.channels.end() || of_deviation == source.channels.end() ||
            !of_deviation->corrections.empty() ||
            std::ranges::count(of_speed->corrections, 1, &Correction::slope) ==
                std::ssize(of_speed->corrections))
            continue;
        corrections.warn(fmt::format(
            "gives {} a slope, but not {}. The turbulence intensity needs the same slope on both.", speed,
            deviation));
    }
}

}  // namespace

WrittenPeriod read_written_period(const Setting& setting) {
    const auto ends = setting.items();
    return {{ends[0].text(), ends[1].text()}, setting.where()};
}

void read_corrections(const Setting& section, Campaign& campaign) {
    if (!section.has("corrections")) return;
    const auto corrections = section["corrections"];
    for (const auto& group : corrections.items()) {
        std::optional<WrittenPeriod> period;
        if (group.has("period")) period = read_written_period(group["period"]);
        for (const auto& signal : group.entries()) {
            if (signal.key() != "period") read_corrections_of(signal, period, campaign);
        }
    }
    warn_of_uncorrected_deviations(corrections, campaign.sources.back());
}

void read_heights(const Setting& root, const Setting& section, DataSource& source, const Campaign& campaign) {
    if (!section.has("heights_m")) return;
    const auto heights = section["heights_m"];
    for (const auto& height : heights.entries()) {
        root["turbine"].require("hub_height_m");
        if (campaign.source_of(height.key()) != &source)
            height.fail("refers to a signal that this source does not read. Add the signal to columns.");
        if (!campaign.reads("temperature"))
            height.fail("needs the temperature, to correct the pressure. Add temperature to columns.");
        if (campaign.reads("density"))
            height.warn("does not change the air density, because the density is read from a column.");
    }
    source.temperature_height = heights.number_if_given("temperature");
    source.pressure_height = heights.number_if_given("pressure");
    for (const auto& [given, other] :
         {std::pair("temperature", "pressure"), std::pair("pressure", "temperature")}) {
        if (heights.has(given) && !heights.has(other) && campaign.source_of(other) == &source)
            heights.warn(fmt::format(
                "has no height for the {}, so it is assumed to be measured at hub height.", other));
    }
}

}  // namespace spinwind::measure::parsing
