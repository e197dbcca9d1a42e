#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/statistics.hpp"
#include "engine/core/tally.hpp"
#include "engine/io/table/eight_bytes.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/table_file.hpp"
#include "engine/io/table/table_header.hpp"

namespace spinwind {

class TextSections;

struct TableOptions {
    std::optional<char> decimal{};  ///< Or else it is found from the numbers.
    std::string decimal_key{};      ///< The setting that states it, for messages.
    bool converts_units = false;    ///< The caller reads the rows of units, so none is refused.
    bool drops_cut_end = false;     ///< A cut-off last row is left out, not refused.
    std::string sheet{};            ///< Of a workbook. Or else it is the first that has the columns.
    std::vector<std::string> expected_words{};  ///< In the cells. They help to choose a code page.
    Monitor* monitor = nullptr;  ///< Is warned of the lines that were passed over, when the rows end.
};

/// How a table was saved.
struct TableForm {
    std::string source;
    TableHeader header;
    TableOptions options;
    bool is_in_memory = false, is_workbook = false;
    std::string sheet{};
    std::vector<std::string> other_sheets{};                          ///< That have the columns too.
    std::vector<std::pair<std::size_t, std::size_t>> uncalculated{};  ///< Formulas, by line and column.
    std::size_t expected_rows = 0;
    std::vector<std::size_t> time_indices{};  ///< Of columns in memory that hold times, and not their texts.
};

/// The lines that a reader has passed over, although they hold something.
struct SkippedLines {
    Tally totals, commented_out, trailer;
    Tally cut;       ///< The last row, where it is cut off.
    Tally doubtful;  ///< The same where it may be, but is read.

    void add(const SkippedLines& later);
};

/// Reads a text table row by row, however it was saved: docs/input-files.md lists the forms.
class TableReader {
public:
    /// Throws InputError, as do the functions that read on.
    TableReader(TableBytes bytes, const WantedColumns& wanted, TableOptions options = {});
    /// For a file with one table. `columns` must all be there; `optional` ones are counted on after them.
    TableReader(const Columns& table, std::vector<std::string> columns,
                const std::vector<std::string>& optional = {}, TableOptions options = {});

    [[nodiscard]] bool has(std::size_t wanted) const { return index_of(wanted) != absent_column; }
    [[nodiscard]] std::size_t index_of(std::size_t wanted) const { return header().wanted[wanted]; }
    void require(std::size_t wanted, const std::string& name) const {
        if (!has(wanted)) fail_for_column(header(), form_->source, name);
    }

    /// Moves to the next row, past blank lines, comments and totals. False at the end.
    bool next_row();
    /// A reader of its own for about `bytes` of the next rows, which another thread may use. Nothing at the
    /// end.
    [[nodiscard]] std::optional<TableReader> take_rows(std::size_t bytes);
    /// A reader of its own for the next rows that are in memory. This one stays where it is.
    [[nodiscard]] TableReader look_ahead() const;

    /// The row's value in the `wanted`-th of the columns asked for; NaN if it is missing.
    [[nodiscard]] double number(std::size_t wanted) const {
        return has(wanted) ? number_in(index_of(wanted)) : no_value;
    }

    /// As `number`, but by the column's place in the file.
    [[nodiscard]] double number_in(std::size_t column) const;

    /// Nothing for a cell that is not a number, whether it is missing or text. "12 %" is 0.12.
    [[nodiscard]] std::optional<double> number_if_any(std::size_t column) const;
    /// The same, sooner, for a cell of only digits, a sign and the decimal mark. False for any other.
    [[nodiscard, gnu::always_inline]] bool plain_number(std::size_t column, double& value) const {
        auto cell = cells_[column];
        const std::size_t sign = cell.starts_with('-') ? 1 : 0;
        const std::size_t length = cell.size() - sign;
        if (length == 0 || length > 8 || text_.data() + text_.size() - cell.data() <= 8)
            return take_plain_number(cell, '\0', decimal_, value);
        if (!eight_bytes::read_number(eight_bytes::load(cell.data() + sign), length, decimal_, value))
            return false;
        value *= 1 - 2 * static_cast<double>(sign);
        return true;
    }

    /// A cell as a clean file would have it: a number with a decimal point, and text with its quotes undone.
    [[nodiscard]] std::string plain_cell(std::size_t column) const;
    [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
    [[nodiscard]] const TableForm& form() const { return *form_; }
    [[nodiscard]] const TableHeader& header() const { return form_->header; }
    [[nodiscard]] const std::vector<std::string>& names() const { return header().names; }
    [[nodiscard]] Location where() const { return {form_->source, line_}; }
    [[nodiscard]] std::size_t line() const { return line_; }
    [[nodiscard]] char decimal_mark() const { return decimal_; }
    [[nodiscard]] std::string encoding() const;
    /// Nothing spoke for its code page, so only its ASCII letters can be trusted.
    [[nodiscard]] bool is_encoding_a_guess() const;

    /// A row of nothing but delimiters between the previous row and this one, if there was one.
    [[nodiscard]] std::optional<Location> skipped_empty_row() const;
    /// So far, and without those among the rows that `take_rows` gave away.
    [[nodiscard]] const SkippedLines& skipped() const { return skipped_; }

    /// Only for a reader that was made from Columns.
    [[nodiscard]] const std::string& checksum() const { return file_->checksum(); }
    [[nodiscard]] InputFile input_file() const { return file_->input_file(); }

private:
    TableReader(std::shared_ptr<const TableFile> file, const WantedColumns& wanted, TableOptions options);

    void start_section();
    bool next_section();
    bool next_row_in_section();
    void find_end();
    void find_decimal_mark();
    [[nodiscard]] std::string decimal_remedy() const;
    [[nodiscard]] bool is_record(std::string_view first_line);
    [[nodiscard]] bool is_uncalculated(std::size_t column) const;
    void check_formulas() const;
    void check_cell_count();
    void warn_of_skipped();

    std::shared_ptr<const TableFile> file_;
    std::shared_ptr<const TableForm> form_;
    std::shared_ptr<TextSections> sections_;  ///< Null in a reader of some rows only.
    SharedBytes section_{std::string()};
    std::string_view text_;  ///< Of the section, without what stands below the table.
    char decimal_ = '.';
    bool is_decimal_known_ = false, has_warned_ = false;
    Location first_unproven_point_;
    std::vector<std::string_view> cells_;
    std::size_t offset_ = 0, rows_end_ = 0;  ///< This reader's rows start between these.
    std::size_t line_ = 0, next_line_ = 0, empty_row_line_ = 0;
    SkippedLines skipped_;
};

}  // namespace spinwind
