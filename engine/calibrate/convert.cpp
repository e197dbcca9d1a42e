#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/calibrate/calibrate.hpp"
#include "engine/calibrate/calibration_keys.hpp"
#include "engine/calibrate/sample_table.hpp"
#include "engine/core/gather.hpp"
#include "engine/io/table/csv.hpp"

namespace spinwind {
namespace {

using Table = SampleTable;

enum class ConvertTo { wind, paths, calibrated };

struct ConvertSettings {
    ConvertTo target;
    SpinnerConstants constants;      ///< One that is NaN is taken from the table's column, row by row.
    SpinnerConstants measured_with;  ///< A tilt of NaN is the same as the calibrated one.
};

struct Constant {
    double SpinnerConstants::*member;
    Table::Column column;
    const char* option;
};

constexpr std::array<Constant, 3> constant_columns{{{&SpinnerConstants::k1, Table::k1, "--k1"},
                                                    {&SpinnerConstants::k_alpha, Table::k_alpha, "--k-alpha"},
                                                    {&SpinnerConstants::tilt, Table::tilt, "--tilt"}}};

void check_columns(const Table& table, const ConvertSettings& settings) {
    settings.target == ConvertTo::wind ? table.require({Table::v1, Table::v2, Table::v3})
                                       : table.require({Table::u_hor, Table::yaw, Table::inclination});
    if (settings.target != ConvertTo::calibrated) table.require_azimuth();
    for (const auto& [member, column, option] : constant_columns) {
        if (std::isnan(settings.constants.*member) && !table.has(column))
            table.fail(
                fmt::format("the conversion needs {}, or a column {}.", option, Table::names()[column]));
    }
}

std::array<double, 3> converted(const Table& table, ConvertSettings settings) {
    for (const auto& [member, column, option] : constant_columns) {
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

/// A column of constants that a setting overrides would otherwise mislead the next conversion.
void show_constants_used(const Table& table, const ConvertSettings& settings,
                         std::vector<std::vector<std::string>>& columns) {
    for (const auto& [member, column, option] : constant_columns) {
        if (!table.has(column) || std::isnan(settings.constants.*member)) continue;
        const double value = settings.constants.*member;
        std::ranges::fill(columns[table.reader().index_of(column)],
                          csv_number(column == Table::tilt ? degrees(value) : value));
    }
}

/// The given columns in their order. A result replaces the column of its name, or else follows them.
Dataset converted_dataset(const Table& table, std::size_t first_result,
                          std::vector<std::vector<std::string>> given,
                          std::array<std::vector<double>, 3> results) {
    const TableReader& reader = table.reader();
    Dataset dataset = table.start_results("conversion");
    dataset.add_axis("row", "1", "row of the table", indices<std::int64_t>(results[0].size()));
    auto& columns = dataset.tables.emplace_back(CsvTable{"converted.csv", {"row"}, {}}).columns;
    for (const auto& name : reader.names())
        columns.push_back({name, fmt::format("given_{}", columns.size() + 1)});
    for (std::size_t known = 0; known < Table::names().size(); ++known) {
        if (reader.has(known)) columns[reader.index_of(known)].header = Table::names()[known];
    }
    for (std::size_t i = 0; i < given.size(); ++i) {
        if (!given[i].empty() || results[0].empty())
            dataset.add({columns[i].variable, {"row"}, "", "column as it was given", std::move(given[i])});
    }
    for (std::size_t i = 0; i < 3; ++i) {
        const std::size_t result = first_result + i;
        const std::string& name = Table::names()[result];
        const bool is_angle = result == Table::yaw || result == Table::inclination;
        dataset.add({name,
                     {"row"},
                     is_angle ? "degree" : "m s-1",
                     "result of the conversion",
                     std::move(results[i])});
        (reader.has(result) ? columns[reader.index_of(result)] : columns.emplace_back()) = {name, name};
    }
    return dataset;
}

Dataset conversion_results(const Setting& root, Table& table) {
    const ConvertSettings settings{static_cast<ConvertTo>(root["to"].choice()),
                                   {root.number_if_given("k1"), root.number_if_given("k_alpha"),
                                    radians(root.number_if_given("tilt_deg"))},
                                   {root["from_k1"].number(), root["from_k_alpha"].number(),
                                    radians(root.number_if_given("from_tilt_deg"))}};
    check_columns(table, settings);
    const TableReader& reader = table.reader();
    if (reader.is_encoding_a_guess())
        table.fail(
            "the file's character encoding is not clear, so its text cannot be copied to the results. Save "
            "the file as UTF-8.");
    const std::size_t first_result = settings.target == ConvertTo::paths ? Table::v1 : Table::u_hor;
    auto kept = indices(reader.names().size());
    for (std::size_t i = 0; i < 3; ++i) std::erase(kept, reader.index_of(first_result + i));

    std::vector<std::vector<std::string>> given(reader.names().size());
    std::array<std::vector<double>, 3> results;
    for (const std::size_t column : kept) given[column].reserve(reader.form().expected_rows);
    while (table.next_row()) {
        for (const std::size_t column : kept) given[column].push_back(reader.plain_cell(column));
        const auto values = converted(table, settings);
        const bool is_whole = table.is_whole({values[0], values[1], values[2]});
        for (std::size_t i = 0; i < 3; ++i) results[i].push_back(is_whole ? values[i] : no_value);
    }
    show_constants_used(table, settings, given);
    return converted_dataset(table, first_result, std::move(given), std::move(results));
}

}  // namespace

Dataset convert_samples(Settings settings, const Columns& samples, Monitor& monitor) {
    return compute_from_samples(settings, conversion_keys(), samples, monitor, conversion_results);
}

}  // namespace spinwind
