#include "engine/io/table/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/checksum.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/files/text.hpp"
#include "engine/io/table/cells.hpp"
#include "engine/io/table/columns_text.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/table_end.hpp"
#include "engine/io/table/workbook.hpp"

namespace spinwind {

namespace {

std::size_t line_ends_in(std::string_view text) {
    std::size_t count = 0;
    for (auto at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) ++count;
    return count;
}

/// Numbers in memory have no decimal mark to choose, and no row of them is cut off.
TableOptions options_for(const Columns& table, TableOptions options) {
    if (!table.memory) return options;
    options.decimal.reset();
    options.drops_cut_end = false;
    return options;
}

bool is_time_of_day(std::string_view cell) {
    return cell.size() >= 4 && cell.front() >= '0' && cell.front() <= '9' &&
           cell.substr(0, 3).find(':') != std::string_view::npos;
}

}  // namespace

TableReader::TableReader(const Columns& table, std::vector<std::string> columns,
                         const std::vector<std::string>& optional, TableOptions options)
    : TableReader(
          table.memory ? SharedBytes(columns_text(table)) : SharedBytes(table.source, max_table_bytes),
          table.source, std::move(columns), optional, options_for(table, std::move(options))) {
    is_in_memory_ = table.memory != nullptr;
}

TableReader::TableReader(SharedBytes bytes, std::string source, std::vector<std::string> columns,
                         const std::vector<std::string>& optional, TableOptions options)
    : source_(std::move(source)), whole_text_(std::move(bytes)), options_(std::move(options)) {
    checksum_ =
        std::async(whole_text_.view.size() > max_line_bytes ? std::launch::async : std::launch::deferred,
                   [original = whole_text_, stop_check = mann::present_stop_check()]() mutable {
                       return sha256(SharedBytes(std::move(original)).view, stop_check);
                   });
    is_workbook_ = is_zip_archive(whole_text_.view);
    if (is_workbook_) {
        whole_text_ = SharedBytes(workbook_text(whole_text_.view, source_));
        options_.decimal.reset();  // its numbers are not stored as they are shown
    }
    const std::size_t required = columns.size();
    columns.insert(columns.end(), optional.begin(), optional.end());
    if (!is_decoded(whole_text_.view))
        whole_text_ = SharedBytes(decode_text(whole_text_.view, source_, CodePages::detect, columns));
    text_ = whole_text_.view;
    lines_ = line_ends_in(text_) + 1;
    header_ = find_header(text_, source_, columns, required);
    if (!options_.converts_units) check_plain_units(header_, source_);

    if (options_.drops_cut_end) drop_cut_end();
    rewind();
    decimal_ = options_.decimal.value_or('.');
    if (!options_.decimal) find_decimal_mark();
    rewind();
}

void TableReader::drop_cut_end() {
    const auto rows = text_.substr(header_.rows_offset);
    const auto [state, line_start] = examine_end(rows, header_);
    if (state == TableEnd::State::whole) return;
    (state == TableEnd::State::cut ? cut_line_ : doubtful_line_) =
        lines_ - line_ends_in(rows.substr(line_start));
    if (state == TableEnd::State::cut) text_ = text_.substr(0, header_.rows_offset + line_start);
}

void TableReader::rewind() {
    offset_ = header_.rows_offset;
    next_line_ = header_.rows_line;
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
        if (line_ % 1024 == 0) mann::check_stop();
        check_record_size(length, cells_.size(), source_, line_);
        next_line_ += 1 + std::ranges::count(rest.substr(0, length).substr(first_line.size()), '\n');
        offset_ += length + 1;
        if (comment || repeats_heading(first_line)) continue;
        if (std::ranges::all_of(cells_, &std::string_view::empty)) {
            if (cells_.size() > 1 && empty_row_line_ == 0) empty_row_line_ = line_;
            continue;
        }
        check_cell_count();
        return true;
    }
    return false;
}

/// As where files were joined.
bool TableReader::repeats_heading(std::string_view line) const {
    if (line.starts_with("\ufeff")) line.remove_prefix(3);
    return std::ranges::count(header_.heading, line) > 0 || std::ranges::equal(cells_, header_.names);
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

/// Empty cells at the end of a row or of the header do not count: spreadsheets add and drop them. Nor do
/// notes beside a workbook's table.
void TableReader::check_cell_count() {
    const auto& names = header_.names;
    while (cells_.size() > names.size() && (cells_.back().empty() || is_workbook_)) cells_.pop_back();
    if (header_.delimiter == ' ' &&
        cells_.size() == names.size() + 1) {  // a date and its time, under one name
        if (const auto time = std::find_if(cells_.begin() + 1, cells_.end(), is_time_of_day);
            time != cells_.end()) {
            time[-1] = {time[-1].data(), time->data() + time->size()};
            cells_.erase(time);
        }
    }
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
    if (cell.ends_with('%')) {
        const auto percent = parse_table_number(trimmed(cell.substr(0, cell.size() - 1)), decimal_);
        return percent ? std::optional(*percent / 100) : std::nullopt;
    }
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

InputFile TableReader::input_file() const {
    return {is_in_memory_ ? source_ : std::filesystem::absolute(source_).lexically_normal().string(),
            checksum()};
}

std::optional<Location> TableReader::skipped_empty_row() const {
    if (empty_row_line_ == 0) return std::nullopt;
    return Location{source_, empty_row_line_};
}

}  // namespace spinwind
