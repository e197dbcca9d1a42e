#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <span>

#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/measure/campaign/campaign.hpp"
#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

/// The names that filters give to columns, which may be the user's own.
std::vector<std::string> filtered_names(const Setting& root) {
    std::vector<std::string> names;
    for (const auto& filter : root["filters"].entries()) {
        for (const char* key : {"column", "frozen"}) {
            if (filter.has(key)) names.push_back(filter[key].text());
        }
    }
    return names;
}

void add_channel(const Setting& column, const std::string& signal, const SignalKind* kind,
                 Campaign& campaign) {
    if (campaign.reads(signal)) column.fail("is read from two sources. Remove one of them.");
    Channel channel{signal, column.text(), Dimension::none, any_value, {}, signal == "status"};
    if (kind != nullptr) {
        channel.dimension = kind->dimension;
        channel.possible = possible_values(*kind, campaign.turbine);
    }
    campaign.sources.back().channels.push_back(std::move(channel));
}

/// The speeds of `shear`, or the directions of `veer`.
void read_profile(const Setting& heights, Campaign& campaign) {
    const bool is_veer = heights.key() == "veer";
    if (heights.entries().size() < 2)
        heights.fail(fmt::format("needs {} at two or more heights, as in {{40: Low, 80: High}}.",
                                 is_veer ? "directions" : "speeds"));
    for (const auto& column : heights.entries()) {
        const double height = column.key_as_number();
        const std::string signal = profile_signal_at(heights.key(), height);
        (is_veer ? campaign.veer_signals : campaign.shear_signals)[height] = signal;
        add_channel(column, signal, signal_kind(is_veer ? "direction" : "reference_speed"), campaign);
        campaign.sources.back().channels.back().profile = heights.key();
    }
}

void read_columns(const Setting& root, const Setting& section, Campaign& campaign) {
    auto keys = section["columns"].declared_keys();
    std::ranges::copy_if(filtered_names(root), std::back_inserter(keys),
                         [](const auto& name) { return signal_kind(name) == nullptr; });
    const auto columns = section["columns"].with_keys(keys);
    auto& source = campaign.sources.back();
    for (const auto& column : columns.entries()) {
        if (column.key() == "time") {
            for (const auto& part : column.items()) source.time_columns.push_back(part.text());
        } else if (column.key() == "turbine" && campaign.may_be_fleet) {
            source.turbine_column = column.text();
        } else if ((column.key() == "shear" || column.key() == "veer") && column.is_map()) {
            read_profile(column, campaign);
        } else if (column.key() == "veer" && std::ranges::count(filtered_names(root), "veer") == 0) {
            column.fail("needs directions at two or more heights, as in {50: Low vane, 140: High vane}.");
        } else {
            campaign.has_nacelle_speed |= column.key() == "nacelle_speed";
            if (column.key() == "power") root["turbine"].require("rated_power_kw");
            add_channel(column, column.key(), signal_kind(column.key()), campaign);
        }
    }
    if (source.channels.empty()) columns.fail("names no signal. Add one, as in spinner_speed: u_hor_m_s.");
}

void read_units(const Setting& section, DataSource& source) {
    if (!section.has("units")) return;
    std::vector<std::string> keys;
    for (const auto& channel : source.channels) {
        if (channel.dimension != Dimension::none) keys.push_back(channel.key());
    }
    const auto units = section["units"].with_keys(keys);
    for (auto& channel : source.channels) {
        if (channel.dimension != Dimension::none && units.has(channel.key()))
            channel.unit = read_unit(units[channel.key()], channel.dimension);
    }
}

void read_clock(const Setting& section, DataSource& source) {
    source.zone = read_zone(section["time_zone"]);
    source.time_format = read_time_format(section["time_format"]);
    if (const auto mark = section["stamps"].word(); mark != "auto") source.stamps_at_end = mark == "end";
    source.clock_ahead = duration_of(section["clock_ahead_s"].number());
    source.date_order = read_date_order(section["date_order"]);
}

void use_time_index(const Columns& table, const Setting& columns) {
    if (table.time_index.empty() || !columns.is_map() || columns.has("time")) return;
    std::string name = table.time_index;
    replace_all(name, "'", "''");
    static_cast<void>(columns.value_or("time", "'" + name + "'"));
}

void read_source(const Setting& root, const Setting& section, bool is_alone, Campaign& campaign) {
    const auto name = is_alone
                          ? section.value_or("name", "data")
                          : section.value_or("name", fmt::format("source{}", campaign.sources.size() + 1));
    if (std::ranges::count(campaign.sources, name.text(), &DataSource::name) > 0)
        name.fail("is already the name of another source. Change it.");
    auto& source = campaign.sources.emplace_back();
    source.name = name.text();
    source.key = is_alone ? "data" : "data." + printable(source.name);
    source.where = section.where();
    for (const auto& pattern : section["files"].items())
        std::ranges::copy(pattern.tables(), std::back_inserter(source.tables));
    use_time_index(source.tables.front(), section["columns"]);
    read_columns(root, section, campaign);
    read_units(section, source);
    for (const auto& item : section["missing"].items()) {
        source.missing_words.push_back(item.text());
        if (const auto number = parse_number(item.text())) source.missing_numbers.push_back(*number);
    }
    read_clock(section, source);
    if (const std::size_t mark = section["decimal"].choice(); mark > 0)
        source.decimal = mark == 1 ? '.' : ',';
    if (section.has("sheet")) source.sheet = section["sheet"].text();
    source.finds_codes = section["find_codes"].flag();
    source.least_coverage = section["min_coverage_percent"].number() / 100;
    read_corrections(section, campaign);
}

}  // namespace

std::string profile_signal_at(std::string_view profile, double height) {
    return fmt::format("{} at {:g} m", profile == "veer" ? "direction" : "speed", height);
}

Limits possible_values(const SignalKind& kind, const TestTurbine& turbine) {
    const double scale = kind.dimension == Dimension::power ? turbine.rated_power : 1;
    return {kind.possible.low * scale, kind.possible.high * scale};
}

Unit read_unit(const Setting& setting, Dimension dimension) {
    if (dimension == Dimension::none)
        setting.fail("has no meaning for this column, whose values are never converted. Remove it.");
    if (const auto unit = unit_spelled(dimension, setting.text())) return *unit;
    const auto units = all_units_of(dimension);
    std::vector<std::string> names(units.size());
    std::ranges::transform(units, names.begin(), &Unit::name);
    return units[setting.choice(names)];
}

void read_sources(const Setting& root, Campaign& campaign) {
    const auto data = root["data"];
    const auto sections = data.items();
    for (const auto& section : sections) {
        read_source(root, section, !data.is_list(), campaign);
        if (sections.size() > 1) section["columns"].require("time");
    }
    for (std::size_t i = 0; i < sections.size(); ++i)
        read_heights(root, sections[i], campaign.sources[i], campaign);
}

}  // namespace spinwind::measure::parsing
