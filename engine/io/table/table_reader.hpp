#pragma once

#include <cstddef>
#include <future>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/dataset.hpp"
#include "engine/core/error.hpp"
#include "engine/core/statistics.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/table/eight_bytes.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/table_header.hpp"

namespace spinwind {

inline constexpr std::size_t max_table_bytes = std::size_t{1} << 30;

struct TableOptions {
    std::optional<char> decimal;  ///< Or else it is found from the numbers.
    std::string decimal_key;      ///< The setting that states it, for messages.
    bool converts_units = false;  ///< The caller reads the rows of units, so none is refused.
    bool drops_cut_end = false;   ///< A cut-off last row is left out, not refused.
};

/// Reads a text table row by row, however it was saved: docs/input-files.md lists the forms.
class TableReader {
public:
    /// `columns` must all be there; `optional` ones are counted on after them. Throws InputError.
    TableReader(const Columns& table, std::vector<std::string> columns,
                const std::vector<std::string>& optional = {}, TableOptions options = {});
    /// The same for a file's bytes, which `source` names.
    TableReader(SharedBytes bytes, std::string source, std::vector<std::string> columns,
                const std::vector<std::string>& optional, TableOptions options);

    [[nodiscard]] bool has(std::size_t wanted) const { return place_of(wanted) != absent_column; }
    [[nodiscard]] std::size_t place_of(std::size_t wanted) const { return header_.wanted[wanted]; }
    void require(std::size_t wanted, const std::string& name) const {
        if (!has(wanted)) fail_for_column(header_, source_, name);
    }

    /// Moves to the next row, past blank lines and comments. False at the end.
    bool next_row();
    /// A reader of its own for about `bytes` of the next rows, which another thread may use. Nothing at the
    /// end.
    [[nodiscard]] std::optional<TableReader> take_rows(std::size_t bytes);

    /// The row's value in the `wanted`-th of the columns asked for; NaN if it is missing.
    [[nodiscard]] double number(std::size_t wanted) const {
        return has(wanted) ? number_in(place_of(wanted)) : no_value;
    }

    /// As `number`, but by the column's place in the file.
    [[nodiscard]] double number_in(std::size_t column) const;

    /// Nothing for a cell that is not a number, whether it is missing or text. "12 %" is 0.12.
    [[nodiscard]] std::optional<double> number_if_any(std::size_t column) const;
    /// The same, sooner, for a cell of only digits, a sign and the decimal mark. False for any other.
    [[nodiscard]] bool plain_number(std::size_t column, double& value) const {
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
    [[nodiscard]] const std::vector<std::string>& names() const { return header_.names; }
    [[nodiscard]] const std::vector<TableHeader::UnitRow>& unit_rows() const { return header_.unit_rows; }
    [[nodiscard]] Location where() const { return {source_, line_}; }
    [[nodiscard]] std::size_t line() const { return line_; }
    [[nodiscard]] std::size_t header_line() const { return header_.line; }
    /// No fewer than there are rows.
    [[nodiscard]] std::size_t lines() const { return lines_; }
    /// The line of the last row if it was left out as cut off, or 0.
    [[nodiscard]] std::size_t cut_line() const { return cut_line_; }
    /// The same if its last number may be cut off, but is read.
    [[nodiscard]] std::size_t doubtful_line() const { return doubtful_line_; }

    /// A row of nothing but delimiters between the previous row and this one, if there was one.
    [[nodiscard]] std::optional<Location> skipped_empty_row() const;

    /// SHA-256 of the file's bytes.
    [[nodiscard]] const std::string& checksum() const { return checksum_.get(); }

    /// The same with the file's whole path, or with the name of a table in memory.
    [[nodiscard]] InputFile input_file() const;

private:
    void rewind();
    void drop_cut_end();
    void find_decimal_mark();
    [[nodiscard]] std::string decimal_remedy() const;
    [[nodiscard]] bool repeats_heading(std::string_view line) const;
    void check_cell_count();

    std::string source_;
    std::shared_future<std::string> checksum_;
    SharedBytes whole_text_;
    std::string_view text_;  ///< Up to the end of this reader's rows.
    TableOptions options_;
    TableHeader header_;
    char decimal_ = '.';
    bool is_workbook_ = false, is_in_memory_ = false;
    std::vector<std::string_view> cells_;
    std::size_t offset_ = 0, line_ = 0, next_line_ = 0, empty_row_line_ = 0, lines_ = 0, cut_line_ = 0,
                doubtful_line_ = 0;
};

}  // namespace spinwind
