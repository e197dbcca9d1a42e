#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/io/table_header.hpp"

namespace spinwind {

inline constexpr std::size_t max_table_bytes = std::size_t{1} << 30;

/// Reads a text table row by row, however it was saved: docs/input-files.md lists the forms.
class TableReader {
public:
    /// `columns` must all be there. Throws InputError.
    TableReader(const std::filesystem::path& file, const std::vector<std::string>& columns);
    TableReader(const TableReader&) = delete;  // the cells point into the text
    TableReader& operator=(const TableReader&) = delete;

    /// Moves to the next row, past blank lines and comments. False at the end.
    bool next_row();

    /// The row's value in the `wanted`-th of the columns asked for; NaN if it is missing.
    [[nodiscard]] double number(std::size_t wanted) const { return number_in(header_.wanted[wanted]); }

    /// As `number`, but by the column's place in the file.
    [[nodiscard]] double number_in(std::size_t column) const;

    [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
    [[nodiscard]] const std::vector<std::string>& names() const { return header_.names; }
    [[nodiscard]] Location where() const { return {source_, line_}; }

    /// A row of nothing but delimiters between the previous row and this one, if there was one.
    [[nodiscard]] std::optional<Location> skipped_empty_row() const;

    /// SHA-256 of the file's bytes.
    [[nodiscard]] const std::string& checksum() const { return checksum_; }

private:
    void rewind();
    void find_decimal_mark();
    void check_cell_count();

    std::string source_, checksum_, text_;
    TableHeader header_;
    char decimal_ = '.';
    std::vector<std::string_view> cells_;
    std::size_t offset_ = 0, line_ = 0, next_line_ = 0, empty_row_line_ = 0;
};

}  // namespace spinwind
