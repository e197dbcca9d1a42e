#include "engine/io/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "engine/io/cells.hpp"
#include "engine/io/checksum.hpp"
#include "engine/io/number.hpp"
#include "engine/io/text.hpp"
#include "engine/io/workbook.hpp"

namespace spinwind {

TableReader::TableReader(const std::filesystem::path& file, std::vector<std::string> columns,
                         const std::vector<std::string>& optional)
    : source_(file.string()) {
    auto bytes = read_bytes(file, max_table_bytes);
    checksum_ = sha256(bytes);
    if (is_zip_archive(bytes)) bytes = workbook_text(bytes, source_);
    text_ = decode_text(std::move(bytes), source_, CodePages::detect);
    const std::size_t required = columns.size();
    columns.insert(columns.end(), optional.begin(), optional.end());
    header_ = find_header(text_, source_, columns, required);
    rewind();
    find_decimal_mark();
    rewind();
}

void TableReader::rewind() {
    offset_ = header_.rows_offset;
    next_line_ = header_.rows_line;
}

/// The mark is decided once for the file, by the first number that can be read in one way only.
void TableReader::find_decimal_mark() {
    std::optional<Location> ambiguous_at;
    std::string_view ambiguous;
    while (next_row()) {
        for (const std::size_t column : header_.wanted) {
            if (column == absent_column) continue;
            const auto cell = cells_[column];
            if (const auto mark = proven_decimal_mark(cell)) {
                decimal_ = *mark;
                return;
            }
            if (!ambiguous_at && cell.find(',') != std::string_view::npos && parse_table_number(cell, ',')) {
                ambiguous_at = where();
                ambiguous = cell;
            }
        }
    }
    if (ambiguous_at) {
        throw InputError(*ambiguous_at,
                         fmt::format("the comma in {} may mark decimals or thousands, and no other "
                                     "number tells which. Save the file with decimal points.",
                                     in_quotes(ambiguous)));
    }
}

bool TableReader::next_row() {
    empty_row_line_ = 0;
    while (offset_ < text_.size()) {
        const auto rest = std::string_view(text_).substr(offset_, max_line_bytes + 1);
        const auto first_line = rest.substr(0, rest.find('\n'));
        const bool comment = is_comment(first_line);
        const std::size_t length =
            comment ? first_line.size() : split_record(rest, header_.delimiter, cells_);
        line_ = next_line_;
        check_record_size(length, cells_.size(), source_, line_);
        next_line_ += 1 + std::ranges::count(rest.substr(0, length), '\n');
        offset_ += length + 1;
        if (comment || std::ranges::equal(cells_, header_.names)) continue;  // joined files repeat the header
        if (std::ranges::all_of(cells_, &std::string_view::empty)) {
            if (cells_.size() > 1 && empty_row_line_ == 0) empty_row_line_ = line_;
            continue;
        }
        check_cell_count();
        return true;
    }
    return false;
}

/// Empty cells at the end of a row or of the header do not count: spreadsheets add and drop them.
void TableReader::check_cell_count() {
    const auto& names = header_.names;
    while (cells_.size() > names.size() && cells_.back().empty()) cells_.pop_back();
    while (cells_.size() < names.size() && names[cells_.size()].empty()) cells_.emplace_back();
    if (cells_.size() == names.size()) return;
    throw InputError(where(),
                     fmt::format("the row has {} cells, but the header on line {} has {}. {}", cells_.size(),
                                 header_.line, names.size(),
                                 cells_.size() < names.size()
                                     ? "It may be cut off: complete or remove it."
                                     : "Check for stray delimiters, or decimal commas without quotes."));
}

double TableReader::number_in(std::size_t column) const {
    const auto cell = cells_[column];
    if (const auto value = parse_table_number(cell, decimal_)) return *value;
    if (is_missing_mark(cell)) return no_value;
    throw InputError(
        where(),
        fmt::format("{} in column {} is not a finite number with this file's decimal {}. "
                    "Correct the cell.",
                    in_quotes(cell), in_quotes(header_.names[column]), decimal_ == '.' ? "point" : "comma"));
}

std::string TableReader::plain_cell(std::size_t column) const {
    std::string cell(cells_[column]);
    if (const auto value = parse_table_number(cell, decimal_); value && value != parse_number(cell))
        return fmt::format("{}", *value);
    for (auto at = cell.find("\"\""); at != std::string::npos; at = cell.find("\"\"", at + 1))
        cell.erase(at, 1);
    return cell;
}

std::optional<Location> TableReader::skipped_empty_row() const {
    if (empty_row_line_ == 0) return std::nullopt;
    return Location{source_, empty_row_line_};
}

}  // namespace spinwind
