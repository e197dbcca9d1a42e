#include "engine/calibrate/convert.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/io/table/csv.hpp"

namespace spinwind {
namespace {

using Table = SampleTable;

struct Constant {
    double SpinnerConstants::*member;
    Table::Column column;
    const char* option;
};

constexpr std::array<Constant, 3> constants{{{&SpinnerConstants::k1, Table::k1, "--k1"},
                                             {&SpinnerConstants::k_alpha, Table::k_alpha, "--k-alpha"},
                                             {&SpinnerConstants::tilt, Table::tilt, "--tilt"}}};

void check_columns(const Table& table, const ConvertSettings& settings) {
    settings.target == ConvertTo::wind ? table.require({Table::v1, Table::v2, Table::v3})
                                       : table.require({Table::u_hor, Table::yaw, Table::inclination});
    if (settings.target != ConvertTo::calibrated) table.require_azimuth();
    for (const auto& [member, column, option] : constants) {
        if (std::isnan(settings.constants.*member) && !table.has(column))
            table.fail(
                fmt::format("the conversion needs {}, or a column {}.", option, Table::names()[column]));
    }
}

std::array<double, 3> converted(const Table& table, ConvertSettings settings) {
    for (const auto& [member, column, option] : constants) {
        if (std::isnan(settings.constants.*member)) settings.constants.*member = table.number(column);
    }
    if (std::isnan(settings.measured_with.tilt)) settings.measured_with.tilt = settings.constants.tilt;
    const Conversion conversion(settings.constants);
    if (settings.target == ConvertTo::paths) return conversion.path_speeds(table.wind(), table.azimuth());
    const auto [speed, yaw, inclination] =
        reading_of(settings.target == ConvertTo::wind
                       ? conversion.wind(table.path_speeds(), table.azimuth())
                       : conversion.from(Conversion(settings.measured_with), table.wind()));
    return {speed, degrees(yaw), degrees(inclination)};
}

/// A column of constants that an option overrides would otherwise mislead the next conversion.
void show_constants_used(const Table& table, const ConvertSettings& settings,
                         std::vector<std::string>& cells) {
    for (const auto& [member, column, option] : constants) {
        if (table.has(column) && !std::isnan(settings.constants.*member))
            cells[table.reader().place_of(column)] = csv_number(
                column == Table::tilt ? degrees(settings.constants.tilt) : settings.constants.*member);
    }
}

}  // namespace

std::string convert_samples(SampleTable& table, const ConvertSettings& settings) {
    check_columns(table, settings);
    const TableReader& reader = table.reader();
    std::vector<std::string> cells(reader.names().size());
    std::ranges::transform(reader.names(), cells.begin(), csv_text);
    for (std::size_t column = 0; column < Table::names().size(); ++column) {
        if (reader.has(column)) cells[reader.place_of(column)] = Table::names()[column];
    }
    std::array<std::size_t, 3> places{};
    for (std::size_t i = 0; i < 3; ++i) {
        const std::size_t column = (settings.target == ConvertTo::paths ? Table::v1 : Table::u_hor) + i;
        places[i] = reader.has(column) ? reader.place_of(column) : cells.size();
        if (!reader.has(column)) cells.push_back(Table::names()[column]);
    }
    std::string text = fmt::format("{}\n", fmt::join(cells, ","));
    while (table.next_row()) {
        for (std::size_t place = 0; place < reader.names().size(); ++place)
            cells[place] = csv_text(reader.plain_cell(place));
        show_constants_used(table, settings, cells);
        const auto values = converted(table, settings);
        const bool is_whole = table.is_whole({values[0], values[1], values[2]});
        for (std::size_t i = 0; i < 3; ++i) cells[places[i]] = is_whole ? csv_number(values[i]) : "";
        fmt::format_to(std::back_inserter(text), "{}\n", fmt::join(cells, ","));
    }
    return text;
}

}  // namespace spinwind
