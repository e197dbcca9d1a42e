#include <fmt/format.h>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/core/written_time.hpp"
#include "engine/io/table/time_format.hpp"
#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

PeriodLog read_log(const Setting& setting, bool is_of_fleet) {
    PeriodLog log;
    log.key = setting.name();
    log.tables = setting["file"].tables();
    const auto columns = setting["columns"];
    if (!columns.is_list() || columns.entries().size() != 2)
        columns.fail("must name the columns with the start time and the end time, as in [Start, End].");
    for (std::size_t i = 0; i < 2; ++i) {
        const auto end = columns.entries()[i];
        log.columns.at(i) = gather(end.is_list() ? end.items() : std::vector{end}, &Setting::text);
    }
    if (setting.has("column") || setting.has("equals")) {
        log.column = setting["column"].text();
        log.goes_by_turbine = is_of_fleet && !setting.has("equals");
        if (!log.goes_by_turbine) log.values = gather(setting["equals"].items(), &Setting::text);
    }
    if (setting.has("sheet")) log.sheet = setting["sheet"].text();
    if (setting.has("time_format")) log.time_format = read_time_format(setting["time_format"]);
    if (setting.has("time_zone")) log.zone = read_zone(setting["time_zone"]);
    if (setting.has("date_order")) log.date_order = read_date_order(setting["date_order"]);
    return log;
}

Duration read_time_of_day(const Setting& setting) {
    const auto written = parse_time_of_day(trimmed(setting.text()));
    if (!written || written->offset || !written->zone.empty())
        setting.fail(fmt::format("is {}, which is not a time of day. Write it as in \"22:00\".",
                                 in_quotes(setting.text())));
    return written->clock.latest().time_since_epoch();
}

void require_times(const Setting& filter, const DataSource& source) {
    if (source.time_columns.empty()) filter.fail("needs the records' times. Add time to data.columns.");
}

}  // namespace

TimeZone read_zone(const Setting& setting) {
    if (const auto found = TimeZone::named(setting.text())) return *found;
    setting.fail(
        fmt::format("is {}, which is not a known time zone. Write UTC, an offset such as \"+01:00\", or a "
                    "name such as Europe/Copenhagen.",
                    in_quotes(setting.text())));
}

std::optional<DateOrder> read_date_order(const Setting& setting) {
    constexpr std::array<std::optional<DateOrder>, 4> orders{std::nullopt, DateOrder::day_first,
                                                             DateOrder::month_first, DateOrder::year_first};
    return orders.at(setting.choice());
}

std::string read_time_format(const Setting& setting) {
    std::string format = setting.text();
    if (is_listed(lowercase(format), "|auto|unix|unix_ms|excel|")) return lowercase(format);
    const std::string fault = format.find('%') == std::string::npos
                                  ? "has no codes such as %Y"
                                  : fault_of_time_format(expanded_time_format(format));
    if (fault.empty()) return format;
    setting.fail(fmt::format(
        "is {}, which {}. Write auto, unix, unix_ms, excel, or a format such as \"%d/%m/%Y %H:%M\".",
        in_quotes(format), fault));
}

Filter read_period_filter(const Setting& setting, std::size_t source, const Campaign& campaign) {
    const bool keeps = setting.has("period");
    const char* key = keeps ? "period" : "exclude_period";
    const auto given = setting.with_keys({"name", "source", key})[key];
    const char* outside = keeps ? "" : "outside the ";
    require_times(setting, campaign.sources[source]);
    if (given.is_map()) {
        const PeriodLog log = read_log(given, campaign.is_fleet());
        const auto name = std::filesystem::path(log.tables.front().source).filename().string();
        return {fmt::format("{}periods in {}{}", outside, name, log.tables.size() > 1 ? " and others" : ""),
                "", PeriodRule{log, source, keeps}, Location{}};
    }
    const WrittenPeriod period = read_written_period(given);
    return {fmt::format("{}period {} to {}", outside, period.ends[0], period.ends[1]), "",
            PeriodRule{period, source, keeps}, Location{}};
}

Filter read_time_of_day_filter(const Setting& setting, std::size_t source, const Campaign& campaign) {
    const bool keeps = setting.has("time_of_day");
    const char* key = keeps ? "time_of_day" : "exclude_time_of_day";
    const auto given = setting.with_keys({"name", "source", "time_zone", key})[key];
    const auto ends = given.items();
    require_times(setting, campaign.sources[source]);
    TimeOfDayRule rule{read_time_of_day(ends[0]), read_time_of_day(ends[1]), source, std::nullopt, keeps};
    if (rule.from == rule.to) given.fail("starts and ends at the same time. Correct one of the two times.");
    if (setting.has("time_zone")) rule.zone = read_zone(setting["time_zone"]);
    return {fmt::format("{}time of day {} to {}{}", keeps ? "" : "outside the ", ends[0].text(),
                        ends[1].text(), rule.zone ? ", " + setting["time_zone"].text() : ""),
            "", rule, Location{}};
}

}  // namespace spinwind::measure::parsing
