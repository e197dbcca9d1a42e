#include "engine/report/contents/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "engine/core/gather.hpp"

namespace spinwind::report {
namespace {

constexpr int most_decimals = 7;

/// Negative for tens and beyond. The exponent is that after rounding, as 0.0996 becomes 0.10.
int decimals_of(double value, int digits) {
    const auto text = fmt::format("{:.{}e}", value, digits - 1);
    return digits - 1 - std::stoi(text.substr(text.find('e') + 1));
}

bool is_filled(const TableColumn& column) {
    return std::ranges::any_of(column.cells, [](const Cell& cell) { return !cell.text.empty(); });
}

}  // namespace

bool Table::holds_numbers(std::size_t column) const {
    return !is_form && std::ranges::all_of(rows, [column](const Cells& row) {
        return row.at(column).is_number() || row[column].text.empty();
    });
}

Cell fixed(double value, int decimals) {
    if (!std::isfinite(value)) return {};
    const double step = std::pow(10.0, -decimals);
    auto text =
        fmt::format("{:.{}f}", decimals < 0 ? std::round(value / step) * step : value, std::max(decimals, 0));
    if (text.front() == '-' && text.find_first_not_of("-0.") == std::string::npos) text.erase(0, 1);
    return {text, value};
}

Cell plain(double value) {
    if (!std::isfinite(value) || value == std::round(value)) return fixed(value, 0);
    return {fmt::format("{:g}", value), value};
}

Cell uncertainty(double u) {
    if (!std::isfinite(u) || u == 0) return plain(u);
    const int decimals = decimals_of(u, 2);
    return decimals > most_decimals ? Cell{fmt::format("{:.1e}", u), u} : fixed(u, decimals);
}

Cell matched(double value, double u) {
    if (!std::isfinite(value)) return {};
    return fixed(value, std::min(std::isfinite(u) && u > 0 ? decimals_of(u, 2) : decimals_of(value, 4),
                                 most_decimals));
}

Cells fixed(const std::vector<double>& values, int decimals) {
    return gather(values, [decimals](double value) { return fixed(value, decimals); });
}

Cells plain(const std::vector<double>& values) {
    return gather(values, [](double value) { return plain(value); });
}

Cells uncertainty(const std::vector<double>& values) {
    return gather(values, [](double u) { return uncertainty(u); });
}

Cells matched(const std::vector<double>& values, const std::vector<double>& u) {
    Cells cells;
    for (std::size_t i = 0; i < values.size(); ++i) cells.push_back(matched(values[i], u.at(i)));
    return cells;
}

Cells words(const std::vector<std::string>& texts) {
    return gather(texts, [](const std::string& text) { return Cell{text}; });
}

Cells flagged(const std::vector<double>& flags, const std::string& word) {
    return gather(flags, [&word](double flag) { return Cell{flag != 0 ? word : ""}; });
}

Table table_of(std::string title, const std::vector<TableColumn>& columns, std::string note) {
    Table table{std::move(title), {}, std::vector<Cells>(columns.at(0).cells.size()), std::move(note)};
    for (const auto& column : columns) {
        if (!is_filled(column)) continue;
        table.header.push_back(column.header);
        for (std::size_t row = 0; row < table.rows.size(); ++row)
            table.rows[row].push_back(column.cells.at(row));
    }
    std::erase_if(table.rows, [&columns](const Cells& row) {
        return columns.size() > 1 &&
               std::ranges::count_if(row, [](const Cell& cell) { return !cell.text.empty(); }) < 2;
    });
    return table;
}

std::vector<Table> narrow_tables(const std::string& title, const std::vector<TableColumn>& columns,
                                 const std::string& note) {
    constexpr std::size_t most_columns = 8;
    std::vector<TableColumn> filled;
    std::copy_if(columns.begin() + 1, columns.end(), std::back_inserter(filled), is_filled);
    const std::size_t parts = (filled.size() + most_columns - 1) / most_columns;
    std::vector<Table> tables;
    for (std::size_t part = 0; part < parts; ++part) {
        std::vector own{columns.front()};
        for (std::size_t i = part * filled.size() / parts; i < (part + 1) * filled.size() / parts; ++i)
            own.push_back(filled[i]);
        tables.push_back(
            table_of(parts > 1 ? fmt::format("{}, part {} of {}", title, part + 1, parts) : title, own,
                     part + 1 == parts ? note : ""));
    }
    return tables;
}

TableColumn expanded_column(const std::string& quantity, const std::string& unit,
                            const std::vector<double>& u) {
    return {fmt::format("Expanded uncertainty{} (k = {:g}), {}", quantity, coverage_factor, unit),
            gather(u, [](double standard) { return uncertainty(coverage_factor * standard); })};
}

std::string uncertainty_note() {
    return fmt::format(
        "u is a standard uncertainty. The expanded uncertainty is u times the coverage factor k = {:g}. "
        "For a normal distribution, it covers about 95 %.",
        coverage_factor);
}

Table budget_table(std::string title, const std::string& unit, const std::vector<BudgetLine>& lines,
                   double combined, std::string note) {
    Table table{std::move(title),
                {"Source", "Input uncertainty", "Distribution", "Contribution, " + unit, "Share, %"},
                {},
                std::move(note),
                2};
    for (const auto& [source, input, distribution, contribution] : lines)
        table.rows.push_back({{source},
                              {input},
                              {distribution},
                              uncertainty(contribution),
                              fixed(100 * square(contribution / combined), 1)});
    table.rows.push_back({{"Combined standard uncertainty"}, {}, {}, uncertainty(combined), fixed(100, 1)});
    table.rows.push_back({{fmt::format("Expanded uncertainty, k = {:g}", coverage_factor)},
                          {},
                          {},
                          uncertainty(coverage_factor * combined),
                          {}});
    return table;
}

}  // namespace spinwind::report
