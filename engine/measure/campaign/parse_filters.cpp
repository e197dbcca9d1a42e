#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

std::size_t read_source_index(const Setting& setting, const Campaign& campaign) {
    std::vector<std::string> names(campaign.sources.size());
    std::ranges::transform(campaign.sources, names.begin(), &DataSource::name);
    return setting.has("source") ? setting["source"].choice(names) : 0;
}

/// Whether a filter of a fleet names the turbines' column, by its key or by its name in the files.
bool names_turbines(const std::string& name, const Campaign& campaign) {
    return campaign.is_fleet() &&
           (name == "turbine" || std::ranges::any_of(campaign.sources, [&name](const DataSource& source) {
                return lowercase(source.turbine_column) == lowercase(name);
            }));
}

/// The signal that a filter names. Any other name is looked for among the files' columns.
std::string read_signal(const Setting& setting, const char* key, bool may_hold_words, Campaign& campaign) {
    auto name = setting[key].text();
    if (names_turbines(name, campaign)) return name;
    const auto column = name;
    const auto look_in = [&](DataSource& source) {
        source.channels.push_back({name, column, Dimension::none, any_value, {}, false, true});
    };
    const auto is_mapped = [&name](const Channel& channel) {
        return channel.signal == name && !channel.may_be_absent;
    };
    if (setting.has("source") && campaign.sources.size() > 1) {
        auto& source = campaign.sources[read_source_index(setting, campaign)];
        if (std::ranges::none_of(source.channels, is_mapped))
            name = fmt::format("{} of {}", column, source.name);
        if (!campaign.reads(name)) look_in(source);
    }
    // Campaigns of the first release may mean a column of that name.
    if (signal_kind(name) != nullptr && (name != "nacelle_speed" || campaign.has_nacelle_speed)) return name;
    if (!campaign.reads(name)) std::ranges::for_each(campaign.sources, look_in);
    for (auto& source : campaign.sources) {
        for (auto& channel : source.channels)
            channel.may_hold_words |= may_hold_words && channel.signal == name;
    }
    return name;
}

Filter read_range(const Setting& setting, Campaign& campaign) {
    setting.with_keys({"name", "column", "source", "min", "max", "above", "below", "unit", "equals",
                       "not_equals", "keep_missing"});
    const auto signal = read_signal(setting, "column", false, campaign);
    const SignalKind* kind = signal_kind(signal);
    const Dimension dimension = kind != nullptr ? kind->dimension : Dimension::none;
    const Unit unit =
        setting.has("unit")
            ? read_unit(setting["unit"], dimension).with_rated_power(campaign.turbine.rated_power)
            : units_of(dimension).front();
    if (unit.is_energy())
        setting["unit"].fail("is a unit of energy, but the filter applies to power. Give the limits in kW.");
    const bool shows_unit = !unit.name.empty() && unit.name != "fraction";
    // In these the wrong unit would let every record pass, or none.
    const bool is_checked = dimension == Dimension::temperature || dimension == Dimension::pressure ||
                            dimension == Dimension::share;
    Limits kept{-unbounded, unbounded};
    std::vector<std::string> words;
    const auto read = [&](const char* key, const char* sign, double outermost) {
        if (!setting.has(key)) return outermost;
        const double written = setting[key].number();
        words.push_back(
            fmt::format("{} {}{}{}", sign, written, shows_unit ? " " : "", shows_unit ? unit.name : ""));
        const double limit = unit.to_standard(written);
        if (is_checked && (limit < kind->possible.low || limit > kind->possible.high)) {
            setting[key].fail(
                fmt::format("is {}, which is impossible in {}. Give the filter its unit, as in unit: \"{}\".",
                            written, unit.name, units_of(dimension)[1].name));
        }
        return limit;
    };
    kept.low = read("min", "≥", -unbounded);
    kept.low = std::max(kept.low, std::nextafter(read("above", ">", -unbounded), unbounded));
    kept.high = read("max", "≤", unbounded);
    kept.high = std::min(kept.high, std::nextafter(read("below", "<", unbounded), -unbounded));
    if (words.empty())
        setting.fail("has a column but no rule. Add min, max, above, below, equals or not_equals.");
    if (kept.low > kept.high)
        setting.fail(
            "has a lower limit above its upper limit. Swap the limits. For wind directions, use sector.");
    return {fmt::format("{} {}", signal, joined(words, " and ")), signal, RangeRule{kept}, {}};
}

Filter read_values(const Setting& setting, Campaign& campaign) {
    const bool keeps = setting.has("equals");
    const char* key = keeps ? "equals" : "not_equals";
    setting.with_keys({"name", "column", "source", "keep_missing", key});
    const auto signal = read_signal(setting, "column", true, campaign);
    ValuesRule rule{{}, keeps};
    for (const auto& item : setting[key].items()) rule.values.push_back(item.text());
    for (auto& source : campaign.sources)
        source.filtered_words.insert(source.filtered_words.end(), rule.values.begin(), rule.values.end());
    return {fmt::format("{} is {}{}", signal, keeps ? "" : "not ", joined(rule.values, " or ")), signal, rule,
            Location{}, keeps && std::ranges::any_of(rule.values, is_missing_mark)};
}

Filter read_sectors(const Setting& setting) {
    const bool keeps = setting.has("sector");
    const char* key = keeps ? "sector" : "exclude_sector";
    const auto given = setting.with_keys({"name", key})[key];
    const bool is_nested = given.is_list() && !given.entries().empty() && given.entries().front().is_list();
    SectorRule rule{{}, keeps};
    std::vector<std::string> words;
    for (const auto& sector : is_nested ? given.entries() : std::vector{given}) {
        const auto ends = sector.items();
        const double from = ends[0].number();
        const double to = ends[1].number();
        rule.sectors.push_back(Sector::between(from, to));
        words.push_back(fmt::format("{}° to {}°", from, to));
    }
    return {
        fmt::format("{}sector {}", keeps ? "" : "outside the ", joined(words, ", ")), "direction", rule, {}};
}

Filter read_frozen(const Setting& setting, Campaign& campaign) {
    setting.with_keys({"name", "frozen", "source", "records"});
    const auto signal = read_signal(setting, "frozen", false, campaign);
    const FrozenRule rule{setting["records"].integer()};
    return {fmt::format("{} not frozen for {} records", signal, rule.records), signal, rule, {}};
}

std::optional<Filter> read_filter(const Setting& setting, Campaign& campaign) {
    if (setting.has("equals") || setting.has("not_equals")) return read_values(setting, campaign);
    if (setting.has("column")) return read_range(setting, campaign);
    if (setting.has("sector") || setting.has("exclude_sector")) return read_sectors(setting);
    if (setting.has("period") || setting.has("exclude_period"))
        return read_period_filter(setting, read_source_index(setting, campaign), campaign);
    if (setting.has("time_of_day") || setting.has("exclude_time_of_day"))
        return read_time_of_day_filter(setting, read_source_index(setting, campaign), campaign);
    if (setting.has("frozen")) return read_frozen(setting, campaign);

    if (!setting.has("betz"))
        setting.fail(
            "has no rule. Add column, sector, exclude_sector, period, exclude_period, time_of_day, "
            "exclude_time_of_day, frozen or betz.");
    if (!setting.with_keys({"name", "betz"})["betz"].flag()) return std::nullopt;
    return Filter{"Betz limit: cp ≤ 16/27", "cp", RangeRule{{-unbounded, 16.0 / 27}}, {}};
}

void add_site_filters(const Location& where, Campaign& campaign) {
    SectorRule undisturbed{{}, false};
    for (const auto& [cause, sector] : campaign.site.disturbed) undisturbed.sectors.push_back(sector);
    if (!undisturbed.sectors.empty())
        campaign.filters.push_back({"outside the disturbed sectors", "direction", undisturbed, where});
    SectorRule calibrated{{}, true};
    for (const auto& [sector, factor] : campaign.site.calibration) calibrated.sectors.push_back(sector);
    if (!calibrated.sectors.empty())
        campaign.filters.push_back({"directions with a site calibration", "direction", calibrated, where});
}

}  // namespace

void read_filters(const Setting& root, Campaign& campaign) {
    for (const auto& setting : root["filters"].items()) {
        auto filter = read_filter(setting, campaign);
        if (!filter) continue;
        if (setting.has("name"))
            filter->label = fmt::format("{} ({})", setting["name"].text(), filter->label);
        if (setting.has("keep_missing") && setting["keep_missing"].flag()) {
            filter->keeps_missing = true;
            filter->label += ", or missing";
        }
        filter->where = setting.where();
        const bool picks_turbines = !filter->signal.empty() && names_turbines(filter->signal, campaign);
        if (picks_turbines && std::holds_alternative<FrozenRule>(filter->rule))
            setting["frozen"].fail(
                "is the column of turbine names, which cannot be frozen. Name a signal instead.");
        (picks_turbines ? campaign.turbine_filters : campaign.filters).push_back(std::move(*filter));
    }
    add_site_filters(root["site"].where(), campaign);
}

}  // namespace spinwind::measure::parsing
