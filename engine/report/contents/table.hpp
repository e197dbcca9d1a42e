#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/core/statistics.hpp"

namespace spinwind::report {

/// Text, or a number with the text that it is printed as.
struct Cell {
    std::string text;
    double value = no_value;

    [[nodiscard]] bool is_number() const { return !std::isnan(value); }
};
using Cells = std::vector<Cell>;

/// The one model of a table, from which every format is written.
struct Table {
    std::string title;
    std::vector<std::string> header;
    std::vector<Cells> rows;
    std::string note{};
    std::size_t totals = 0;  ///< How many of the last rows sum up the others.
    bool is_form = false;    ///< Its empty cells are lines to write on.

    /// Such a column is set flush right.
    [[nodiscard]] bool holds_numbers(std::size_t column) const;
    [[nodiscard]] bool starts_totals(std::size_t row) const { return row + totals == rows.size(); }
};

/// A value that does not exist gives an empty cell.
[[nodiscard]] Cell fixed(double value, int decimals);
/// Up to six digits, for a value that was set and not measured.
[[nodiscard]] Cell plain(double value);
/// Two significant digits (JCGM 100, 7.2.6).
[[nodiscard]] Cell uncertainty(double u);
/// Rounded to the last digit of its uncertainty, or to four digits if it has none.
[[nodiscard]] Cell matched(double value, double u);

/// The same for whole columns.
[[nodiscard]] Cells fixed(const std::vector<double>& values, int decimals);
[[nodiscard]] Cells plain(const std::vector<double>& values);
[[nodiscard]] Cells uncertainty(const std::vector<double>& values);
[[nodiscard]] Cells matched(const std::vector<double>& values, const std::vector<double>& u);
[[nodiscard]] Cells words(const std::vector<std::string>& texts);
/// `word` where a value is not zero.
[[nodiscard]] Cells flagged(const std::vector<double>& flags, const std::string& word);

struct TableColumn {
    std::string header;
    Cells cells;
};

/// Leaves out the columns with nothing in them, and the rows with nothing but their first cell.
[[nodiscard]] Table table_of(std::string title, const std::vector<TableColumn>& columns,
                             std::string note = "");

/// The same in as many parts as it takes to fit a page, each with the first column.
[[nodiscard]] std::vector<Table> narrow_tables(const std::string& title,
                                               const std::vector<TableColumn>& columns,
                                               const std::string& note = "");

inline constexpr double coverage_factor = 2;

/// The expanded uncertainties that belong to these standard uncertainties. `quantity` is as in " of the
/// power".
[[nodiscard]] TableColumn expanded_column(const std::string& quantity, const std::string& unit,
                                          const std::vector<double>& u);

/// Says what the columns of standard and expanded uncertainties are.
[[nodiscard]] std::string uncertainty_note();

struct BudgetLine {
    std::string source, input, distribution;
    double contribution;
};

/// In the GUM's form. The squares of the contributions add up to that of `combined`.
[[nodiscard]] Table budget_table(std::string title, const std::string& unit,
                                 const std::vector<BudgetLine>& lines, double combined,
                                 std::string note = "");

}  // namespace spinwind::report
