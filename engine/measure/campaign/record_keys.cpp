#include "engine/measure/campaign/record_keys.hpp"

#include <fmt/format.h>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/campaign/signals.hpp"

namespace spinwind::measure {
namespace {

using namespace keys;

constexpr const char* time_format_help =
    "One of auto, unix, unix_ms and excel, or a format such as \"%Y %j %H%M\".";

ValueForm date_order_form() {
    return choice({"auto", "day_first", "month_first", "year_first"});
}

void declare_unit(std::string_view signal, Dimension dimension, KeyTable& table) {
    const auto units =
        gather(all_units_of(dimension), [](const Unit& unit) { return std::string(unit.name); });
    table.add(path_below("data.units", signal), text().usually(units), no_default(),
              "One of " + joined(units, ", ") + ".");
}

void declare_corrections(KeyTable& table) {
    const ValueForm one_or_several = section().list(1, 1000).or_single();
    const auto add_period = [&table](const std::string& path) {
        table.add(path + ".period", text().list(2, 2), no_default(), "From when to when it holds.");
    };
    table.add("data.corrections", one_or_several, no_default(), "Slopes and offsets, by signal.");
    add_period("data.corrections");
    auto names =
        gather(std::span(signal_kinds).first(signal_kinds.size() - derived_signals), &SignalKind::name);
    names.emplace_back("veer");
    for (const std::string_view name : names) {
        if (name == "status") continue;
        const std::string path = path_below("data.corrections", name);
        table.add(path, one_or_several, no_default(), "Each value x becomes slope·x + offset.");
        table.add(path + ".slope", number({-1e9, 1e9}), no_default(), "By default it is 1.");
        table.add(path + ".offset", number({-1e9, 1e9}), no_default(), "By default it is 0.");
        table.add(path + ".unit", text(), no_default(),
                  "Of x and the offset. By default it is the column's.");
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
              "Those of the start and of the end.");
    table.add(path + ".column", text(), no_default(),
              "Only the rows count in which this column has one of some values.");
    table.add(path + ".equals", text().list(1, 1000), no_default(),
              "Those values. In a fleet, leave them out if the column holds the turbines' names.");
    table.add(path + ".sheet", text(), no_default(), "Of a workbook.");
    table.add(path + ".time_format", text(), no_default(), time_format_help);
    table.add(path + ".time_zone", text(), no_default(), "By default it is that of the records.");
    table.add(path + ".date_order", date_order_form(), no_default(),
              "By default the dates tell it, or the records do.");
}

}  // namespace

void declare_data(KeyTable& table) {
    table.add("data", section().list(1, 32).or_single(), required(),
              "One source of records, or a list of sources that are joined on time.");
    table.add("data.name", text(), no_default(), "For messages, filters and --set.");
    table.add("data.files", text().list(1, 100'000), required(),
              "Tables of records. Patterns such as 2026-*.csv work.");
    table.add("data.columns", section().or_by_name(), required(),
              "The column of each signal. A name that a filter uses may be a key too.");
    table.add("data.columns.time", text().list(1, 7), no_default(),
              "One column, or several, such as those of the date and of the time of day.");
    table.add("data.columns.turbine", text(), no_default(),
              "The column of the turbines' names, which makes the campaign a fleet.");
    table.add("data.columns.veer", text().by_number({0.5, 1000}).or_single(), no_default(),
              "The columns of wind directions by height, as in {50: Low vane, 140: High vane}.");
    table.add("data.time_format", text(), by_default("auto"), time_format_help);
    table.add("data.sheet", text(), no_default(),
              "Of a workbook. By default it is the first that has the columns, and \"*\" reads all that have "
              "them.");
    table.add("data.units", section().or_by_name(), no_default(),
              "The unit of each signal, where the file does not say it.");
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
              "More marks of a missing value, as in [-999, ERR].");
    table.add("data.time_zone", text(), by_default("UTC"),
              "Of stamps without an offset: \"+01:00\", or a place such as Europe/Copenhagen.");
    table.add("data.stamps", choice({"auto", "start", "end"}), by_default("auto"),
              "Which end of its period a record is stamped with. With auto it is the start, unless the "
              "header says otherwise.");
    table.add("data.clock_ahead_s", number({-1e7, 1e7}), by_default("0"), "Is taken off every stamp.");
    table.add("data.date_order", date_order_form(), by_default("auto"),
              "For dates that do not start with a year of four digits.");
    table.add("data.decimal", choice({"auto", "point", "comma"}), by_default("auto"), "The decimal mark.");
    table.add("data.find_codes", flag(), by_default("true"),
              "Takes numbers such as 9999 as missing, where they stand apart from the others.");
    table.add("data.min_coverage_percent", number({1, 100}), by_default("80"),
              "The share of a period that quicker rows must cover.");
    table.add("data.heights_m", section(), no_default(),
              "Of the sensors whose values are to be corrected to hub height.");
    table.add("data.heights_m.temperature", number({0, 500}), no_default(), "The thermometer's height.");
    table.add("data.heights_m.pressure", number({0, 500}), no_default(), "The barometer's height.");
    declare_corrections(table);
}

void declare_filters(KeyTable& table) {
    const ValueForm values = text().list(1, 1000);
    const ValueForm sectors = number({-360, 360}).list(2, 2).or_list_of_lists();
    table.add("filters", section().list(0, 1000), by_default("[]"),
              "What a record must meet, in the order applied.");
    table.add("filters.name", text(), no_default(), "For the report.");
    table.add("filters.column", text(), no_default(), "A signal, or any column of the files.");
    table.add("filters.source", text(), no_default(), "The source of that column, or of the period's clock.");
    table.add("filters.min", number(any_value), no_default(), "Keeps this value and higher ones.");
    table.add("filters.max", number(any_value), no_default(), "Keeps this value and lower ones.");
    table.add("filters.above", number(any_value), no_default(), "Keeps higher values.");
    table.add("filters.below", number(any_value), no_default(), "Keeps lower values.");
    table.add("filters.unit", text(), no_default(), "The unit of those limits.");
    table.add("filters.equals", values, no_default(), "Keeps these numbers or words.");
    table.add("filters.not_equals", values, no_default(), "Keeps all but these numbers or words.");
    table.add("filters.keep_missing", flag(), no_default(),
              "Also keeps the records that lack the column's value.");
    table.add("filters.sector", sectors, no_default(),
              "Keeps these directions, clockwise and with both ends. It may be a list of sectors.");
    table.add("filters.exclude_sector", sectors, no_default(), "Keeps all other directions.");
    table.add("filters.period", text().list(2, 2), no_default(),
              "Keeps the records wholly between these two times, or wholly within a period of a table.");
    declare_period_log("filters.period", table);
    table.add("filters.exclude_period", text().list(2, 2), no_default(),
              "Keeps the records wholly outside these two times, or outside all periods of a table.");
    declare_period_log("filters.exclude_period", table);
    table.add("filters.time_of_day", text().list(2, 2), no_default(),
              "Keeps the records wholly between these times of each day.");
    table.add("filters.exclude_time_of_day", text().list(2, 2), no_default(),
              "Keeps the records wholly outside them.");
    table.add("filters.time_zone", text(), no_default(),
              "Of those times. By default they are on the source's clock.");
    table.add("filters.frozen", text(), no_default(),
              "Removes runs of equal values of this signal or column.");
    table.add("filters.records", integer(2, 100'000), by_default("3"),
              "The length from which such a run is removed.");
    table.add("filters.betz", flag(), no_default(),
              "Keeps the records whose power coefficient is at most 16/27.");
}

}  // namespace spinwind::measure
