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

namespace {

std::size_t decimals_in(std::string_view cell) {
    const auto mark = cell.find_last_of(".,");
    return mark == std::string_view::npos ? 0 : cell.size() - mark - 1;
}

std::size_t line_ends_in(std::string_view text) {
    std::size_t count = 0;
    for (auto at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) ++count;
    return count;
}

std::string_view last_line(std::string_view text) {
    return text.substr(text.rfind('\n') + 1);
}

/// Whether the last cell has fewer decimals than that of the rows before it, which all have the same number.
bool ends_in_cut_number(std::string_view rows, char delimiter) {
    constexpr int rows_as_proof = 12;
    std::vector<std::string_view> cells;
    std::vector<std::size_t> decimals;
    for (int row = 0; row <= rows_as_proof && !rows.empty(); ++row) {
        const auto line = last_line(rows);
        split_record(line, delimiter, cells);
        if (cells.empty() ||
            (!parse_table_number(cells.back(), '.') && !parse_table_number(cells.back(), ',')))
            return false;
        decimals.push_back(decimals_in(cells.back()));
        rows.remove_suffix(std::min(rows.size(), line.size() + 1));
    }
    // A spreadsheet drops zeros at the end, so two decimals in so few rows may be chance.
    return decimals.size() > rows_as_proof && decimals[1] >= 3 && decimals[0] + 1 < decimals[1] &&
           std::count(decimals.begin() + 1, decimals.end(), decimals[1]) == rows_as_proof;
}

}  // namespace

TableReader::TableReader(const std::filesystem::path& file, std::vector<std::string> columns,
                         const std::vector<std::string>& optional, TableOptions options)
    : TableReader(SharedBytes(file, max_table_bytes), file.string(), std::move(columns), optional,
                  std::move(options)) {}

TableReader::TableReader(SharedBytes bytes, std::string source, std::vector<std::string> columns,
                         const std::vector<std::string>& optional, TableOptions options)
    : source_(std::move(source)), whole_text_(std::move(bytes)), options_(std::move(options)) {
    checksum_ = std::async(
        whole_text_.view.size() > max_line_bytes ? std::launch::async : std::launch::deferred,
        [original = whole_text_]() mutable { return sha256(SharedBytes(std::move(original)).view); });
    if (is_zip_archive(whole_text_.view)) {
        whole_text_ = SharedBytes(workbook_text(whole_text_.view, source_));
        options_.decimal.reset();  // its numbers are not stored as they are shown
    }
    if (!is_decoded(whole_text_.view))
        whole_text_ = SharedBytes(decode_text(std::string(whole_text_.view), source_, CodePages::detect));
    text_ = whole_text_.view;
    lines_ = line_ends_in(text_) + 1;
    const std::size_t required = columns.size();
    columns.insert(columns.end(), optional.begin(), optional.end());
    header_ = find_header(text_, source_, columns, required);
    if (!options_.converts_units) check_plain_units(header_, source_);

    if (options_.drops_cut_end) drop_cut_end();
    rewind();
    decimal_ = options_.decimal.value_or('.');
    if (!options_.decimal) find_decimal_mark();
    rewind();
}

void TableReader::drop_cut_end() {
    const auto all_rows = text_.substr(header_.rows_offset);
    const auto rows = all_rows.substr(0, all_rows.find_last_not_of('\n') + 1);
    const auto line = last_line(rows);
    if (trimmed(line).empty() || is_comment(line) || line.size() > max_line_bytes) return;
    split_record(line, header_.delimiter, cells_);
    const auto& names = header_.names;
    const bool is_short =
        std::any_of(names.begin() + static_cast<std::ptrdiff_t>(std::min(cells_.size(), names.size())),
                    names.end(), [](const auto& name) { return !name.empty(); });
    const bool is_open = rows.size() == all_rows.size();
    if (!is_short &&
        !(is_open && (std::ranges::count(line, '"') % 2 == 1 || ends_in_cut_number(rows, header_.delimiter))))
        return;
    cut_line_ = lines_ - (all_rows.size() - rows.size());
    text_ = text_.substr(0, line.data() - text_.data());
}

std::string TableReader::decimal_remedy() const {
    return options_.decimal_key.empty() ? "Save the file with decimal points."
                                        : fmt::format("Set {} to point or comma.", options_.decimal_key);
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
                                     "number tells which. {}",
                                     in_quotes(ambiguous), decimal_remedy()));
    }
}

bool TableReader::next_row() {
    empty_row_line_ = 0;
    while (offset_ < text_.size()) {
        const auto rest = text_.substr(offset_, max_line_bytes + 1);
        const auto first_line = rest.substr(0, rest.find('\n'));
        const bool comment = is_comment(first_line);
        const std::size_t length =
            comment ? first_line.size() : split_record(rest, header_.delimiter, cells_);
        line_ = next_line_;
        check_record_size(length, cells_.size(), source_, line_);
        next_line_ += 1 + std::ranges::count(rest.substr(0, length).substr(first_line.size()), '\n');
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

std::optional<TableReader> TableReader::take_rows(std::size_t bytes) {
    if (offset_ >= text_.size()) return std::nullopt;
    TableReader part = *this;
    const std::size_t end = std::min(text_.find('\n', offset_ + bytes), text_.size());
    if (const auto rows = text_.substr(offset_, end - offset_); rows.find('"') == std::string_view::npos) {
        next_line_ += line_ends_in(rows) + 1;
        offset_ = end + 1;
    }
    try {
        while (offset_ < end && next_row()) continue;  // a quoted cell may hold a line end
    } catch (const InputError&) {
        offset_ = text_.size();  // the part meets it again, after any earlier mistake
    }
    part.text_ = text_.substr(0, offset_);
    return part;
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

std::optional<double> TableReader::number_if_any(std::size_t column) const {
    const auto cell = cells_[column];
    const auto value = parse_table_number(cell, decimal_);
    if (value || !options_.decimal || cell.empty()) return value;
    // Only a stated mark makes "1,234" a thousand, and not a stray decimal comma.
    const bool ends_in_digit = cell.back() >= '0' && cell.back() <= '9';
    return ends_in_digit ? parse_table_number(fmt::format("{}{}0", cell, decimal_), decimal_) : std::nullopt;
}

double TableReader::number_in(std::size_t column) const {
    if (double value = 0; plain_number(column, value)) return value;
    if (const auto value = number_if_any(column)) return *value;
    const auto cell = cells_[column];
    if (is_missing_mark(cell)) return no_value;
    const bool has_other_mark =
        !options_.decimal_key.empty() && parse_table_number(cell, decimal_ == '.' ? ',' : '.');
    throw InputError(
        where(),
        fmt::format("{} in column {} is not a finite number with this file's decimal {}. Correct the cell.{}",
                    in_quotes(cell), in_quotes(header_.names[column]), decimal_ == '.' ? "point" : "comma",
                    has_other_mark ? " If that mark sets thousands apart: " + decimal_remedy() : ""));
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
