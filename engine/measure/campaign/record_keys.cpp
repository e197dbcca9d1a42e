#include "engine/measure/campaign/record_keys.hpp"

#include <fmt/format.h>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/campaign/signals.hpp"

namespace spinwind::measure {
namespace {

using namespace keys;

constexpr const char* time_format_help =
    "The format of the timestamps: auto, unix, unix_ms, excel, or a format such as \"%Y %j %H%M\".";

ValueForm date_order_form() {
    return choice({"auto", "day_first", "month_first", "year_first"});
}

void declare_unit(std::string_view signal, Dimension dimension, KeyTable& table) {
    const auto units =
        gather(all_units_of(dimension), [](const Unit& unit) { return std::string(unit.name); });
    table.add(path_below("data.units", signal), text().usually(units), no_default(),
              "The unit of this signal. It is one of " + joined(units, ", ") + ".");
}

void declare_corrections(KeyTable& table) {
    const ValueForm one_or_several = section().list(1, 1000).or_single();
    const auto add_period = [&table](const std::string& path) {
        table.add(path + ".period", text().list(2, 2), no_default(),
                  "The start and the end of the period in which the correction applies.");
    };
    table.add("data.corrections", one_or_several, no_default(),
              "Corrections by a slope and an offset, for each signal that needs one.");
    add_period("data.corrections");
    auto names =
        gather(std::span(signal_kinds).first(signal_kinds.size() - derived_signals), &SignalKind::name);
    names.emplace_back("veer");
    for (const std::string_view name : names) {
        if (name == "status") continue;
        const std::string path = path_below("data.corrections", name);
        table.add(path, one_or_several, no_default(), "Each value x becomes slope·x + offset.");
        table.add(path + ".slope", number({-1e9, 1e9}), no_default(),
                  "The slope of the correction. By default it is 1.");
        table.add(path + ".offset", number({-1e9, 1e9}), no_default(),
                  "The offset of the correction. By default it is 0.");
        table.add(path + ".unit", text(), no_default(),
                  "The unit of the offset, and of the values that it is added to. By default it is the "
                  "column's unit.");
        add_period(path);
    }
    table.add("data.corrections.shear.height_m", number({0.5, 1000}), no_default(),
              "The height of the speed to correct.");
    table.add("data.corrections.veer.height_m", number({0.5, 1000}), no_default(),
              "The height of the direction to correct.");
}

void declare_period_log(const std::string& path, KeyTable& table) {
    table.add(path + ".file", text(), required(), "A table of periods, such as a stop log.");
    table.add(path + ".columns", text().list(2, 2).or_list_of_lists(), required(),
              "The columns with the start time and the end time of each period.");
    table.add(
        path + ".column", text(), no_default(),
        "A column that selects rows. A row is used only if this column has one of the values in equals.");
    table.add(path + ".equals", text().list(1, 1000), no_default(),
              "The values that select a row. In a fleet, leave this key out if the column holds the turbine "
              "names.");
    table.add(path + ".sheet", text(), no_default(), "The sheet to read, if the file is a workbook.");
    table.add(path + ".time_format", text(), no_default(), time_format_help);
    table.add(path + ".time_zone", text(), no_default(),
              "The time zone of the table. By default it is the time zone of the records.");
    table.add(path + ".date_order", date_order_form(), no_default(),
              "The order of day, month and year. By default it is found from the dates, or taken from the "
              "records.");
}

}  // namespace

void declare_data(KeyTable& table) {
    table.add("data", section().list(1, 32).or_single(), required(),
              "One source of records, or a list of sources that are joined on time.");
    table.add("data.name", text(), no_default(), "The name of the source, for messages, filters and --set.");
    table.add("data.files", text().list(1, 100'000), required(),
              "The files with the records. You can use patterns such as 2026-*.csv.");
    table.add("data.columns", section().or_by_name(), required(),
              "The column of each signal. You can also add a name of your own, for use in a filter.");
    table.add("data.columns.time", text().list(1, 7), no_default(),
              "The column with the timestamp, or several columns, such as one for the date and one for the "
              "time of day.");
    table.add("data.columns.turbine", text(), no_default(),
              "The column with the turbine names. It makes the campaign a fleet.");
    table.add("data.columns.veer", text().by_number({0.5, 1000}).or_single(), no_default(),
              "The columns of wind directions by height, as in {50: Low vane, 140: High vane}.");
    table.add("data.time_format", text(), by_default("auto"), time_format_help);
    table.add("data.sheet", text(), no_default(),
              "The sheet to read from a workbook. By default it is the first sheet that has the columns. "
              "\"*\" reads all sheets that have them.");
    table.add("data.units", section().or_by_name(), no_default(),
              "The unit of each signal, if the file does not state it.");
    for (const SignalKind& kind : std::span(signal_kinds).first(signal_kinds.size() - derived_signals)) {
        const bool is_shear = kind.name == "shear";
        table.add(
            path_below("data.columns", kind.name),
            is_shear ? text().by_number({0.5, 1000}).or_single() : text(), no_default(),
            is_shear
                ? "The column of the shear exponent, or those of speeds by height, as in {40: Low, 80: High}."
                : fmt::format("The column of this signal: {}.", kind.description));
        if (kind.dimension == Dimension::none && !is_shear) continue;
        declare_unit(kind.name, is_shear ? Dimension::speed : kind.dimension, table);
    }
    declare_unit("veer", Dimension::angle, table);
    table.add("data.missing", text().list(0, 100), by_default("[]"),
              "Further values that mean \"missing\", as in [-999, ERR].");
    table.add("data.time_zone", text(), by_default("UTC"),
              "The time zone of timestamps that have no UTC offset: \"+01:00\", or a name such as "
              "Europe/Copenhagen.");
    table.add("data.stamps", choice({"auto", "start", "end"}), by_default("auto"),
              "Whether a timestamp marks the start or the end of its record. With auto it is the start, "
              "unless the file's header says otherwise.");
    table.add("data.clock_ahead_s", number({-1e7, 1e7}), by_default("0"),
              "How far the logger's clock is ahead. This time is subtracted from every timestamp.");
    table.add("data.date_order", date_order_form(), by_default("auto"),
              "The order of day, month and year, for dates that do not start with a four-digit year.");
    table.add("data.decimal", choice({"auto", "point", "comma"}), by_default("auto"), "The decimal mark.");
    table.add("data.find_codes", flag(), by_default("true"),
              "Treats numbers such as 9999 as missing values, if they lie far from the other values.");
    table.add("data.min_coverage_percent", number({1, 100}), by_default("80"),
              "When faster data are averaged, they must cover at least this percentage of a period.");
    table.add("data.heights_m", section(), no_default(),
              "The heights of the sensors whose values must be corrected to hub height.");
    table.add("data.heights_m.temperature", number({0, 500}), no_default(), "The thermometer's height.");
    table.add("data.heights_m.pressure", number({0, 500}), no_default(), "The barometer's height.");
    declare_corrections(table);
}

void declare_filters(KeyTable& table) {
    const ValueForm values = text().list(1, 1000);
    const ValueForm sectors = number({-360, 360}).list(2, 2).or_list_of_lists();
    table.add("filters", section().list(0, 1000), by_default("[]"),
              "The conditions that a record must meet. They are applied in this order.");
    table.add("filters.name", text(), no_default(), "The filter's name in the report.");
    table.add("filters.column", text(), no_default(),
              "The signal, or any column of the files, that the filter tests.");
    table.add("filters.source", text(), no_default(),
              "The data source that has the column, or whose clock the times refer to.");
    table.add("filters.min", number(any_value), no_default(),
              "Keeps records with this value or a higher one.");
    table.add("filters.max", number(any_value), no_default(),
              "Keeps records with this value or a lower one.");
    table.add("filters.above", number(any_value), no_default(),
              "Keeps records with a higher value than this.");
    table.add("filters.below", number(any_value), no_default(),
              "Keeps records with a lower value than this.");
    table.add("filters.unit", text(), no_default(), "The unit of min, max, above and below.");
    table.add("filters.equals", values, no_default(),
              "Keeps records that have one of these numbers or words.");
    table.add("filters.not_equals", values, no_default(),
              "Keeps records that have none of these numbers or words.");
    table.add("filters.keep_missing", flag(), no_default(),
              "Also keeps records in which the column's value is missing.");
    table.add("filters.sector", sectors, no_default(),
              "Keeps wind directions in this sector, which runs clockwise and includes both ends. You can "
              "give a list of sectors.");
    table.add("filters.exclude_sector", sectors, no_default(),
              "Keeps wind directions outside this sector, or outside a list of sectors.");
    table.add("filters.period", text().list(2, 2), no_default(),
              "Keeps records that lie completely between these two times, or completely within a period from "
              "a table.");
    declare_period_log("filters.period", table);
    table.add("filters.exclude_period", text().list(2, 2), no_default(),
              "Keeps records that lie completely outside this period, or outside all periods from a table.");
    declare_period_log("filters.exclude_period", table);
    table.add("filters.time_of_day", text().list(2, 2), no_default(),
              "Keeps records that lie completely between these two times of each day.");
    table.add("filters.exclude_time_of_day", text().list(2, 2), no_default(),
              "Keeps records that lie completely outside this part of each day.");
    table.add("filters.time_zone", text(), no_default(),
              "The time zone of the times of day. By default the source's clock is used.");
    table.add("filters.frozen", text(), no_default(),
              "Removes consecutive records in which this signal or column has the same value.");
    table.add("filters.records", integer(2, 100'000), by_default("3"),
              "The number of consecutive equal values from which a signal counts as frozen.");
    table.add("filters.betz", flag(), no_default(),
              "Keeps the records whose power coefficient is at most 16/27.");
}

}  // namespace spinwind::measure
