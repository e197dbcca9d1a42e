#include "engine/io/table/table_end.hpp"

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/io/table/cells.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/row_kinds.hpp"

namespace spinwind {
namespace {

std::string_view last_line(std::string_view text) {
    return text.substr(text.rfind('\n') + 1);
}

/// Of the last cell in each row, from the last row up, for as long as that is a number.
std::vector<std::size_t> last_decimals(std::string_view rows, char delimiter, std::size_t most_rows) {
    std::vector<std::string_view> cells;
    std::vector<std::size_t> decimals;
    while (decimals.size() < most_rows && !rows.empty()) {
        const auto line = last_line(rows);
        split_record(line, delimiter, cells);
        if (cells.empty() ||
            (!parse_table_number(cells.back(), '.') && !parse_table_number(cells.back(), ',')))
            break;
        const auto mark = cells.back().find_last_of(".,");
        decimals.push_back(mark == std::string_view::npos ? 0 : cells.back().size() - mark - 1);
        rows.remove_suffix(std::min(rows.size(), line.size() + 1));
    }
    return decimals;
}

/// A spreadsheet drops zeros at the end, so a number with fewer decimals than those above it may be chance.
TableEnd::State state_of_last_number(std::string_view rows, char delimiter) {
    constexpr std::size_t rows_as_proof = 150;
    const auto decimals = last_decimals(rows, delimiter, rows_as_proof);
    if (decimals.size() < 4) return TableEnd::State::whole;
    const auto [least, most] = std::minmax_element(decimals.begin() + 1, decimals.end());
    if (decimals.front() >= *least) return TableEnd::State::whole;
    const bool is_proven =
        (decimals.size() == rows_as_proof && *least == *most) ||
        (decimals.size() > 12 && *least == *most && *least >= 3 && decimals.front() + 1 < *least);
    return is_proven ? TableEnd::State::cut : TableEnd::State::doubtful;
}

/// Whether the last line is the end of a record that began with a quoted cell on an earlier one.
bool closes_record(std::string_view rows, const TableHeader& header) {
    auto before = rows.substr(0, rows.size() - last_line(rows).size());
    std::vector<std::string_view> cells;
    for (int line = 0; line < 100 && !before.empty(); ++line) {
        before.remove_suffix(last_line(before.substr(0, before.size() - 1)).size() + 1);
        const auto record = rows.substr(before.size());
        if (split_record(record, header.delimiter, cells) == record.size() &&
            cells.size() == header.names.size())
            return true;
    }
    return false;
}

/// Also a record that is cut off, or has a mistake in it.
bool may_be_record(std::string_view line, const TableHeader& header) {
    std::vector<std::string_view> cells;
    split_row(line, header, cells);
    if (is_total_row(cells, header) || header.key_column >= cells.size()) return false;
    const auto key = cells[header.key_column];
    const bool fits = cells.size() >= header.names.size() || fits_header(cells, header);
    // An entry of a log below the table has a time too, but then mostly words.
    const auto is_words = [](std::string_view cell) { return !is_value(cell) && !is_missing_mark(cell); };
    if (header.key_is_time && !fits_header(cells, header) && std::ranges::any_of(cells, is_words) &&
        std::ranges::count_if(cells, is_number) <= 1)
        return false;
    if (header.key_is_time)
        return is_time(key) || (fits && leading_digits(key) > 0 && std::ranges::count_if(key, is_digit) > 5);
    return is_number(key) || (fits && is_missing_mark(key) && std::ranges::any_of(cells, is_number));
}

/// A label such as "Mean" may stand alone, with its numbers in the next line.
bool heads_totals(std::string_view line, const TableHeader& header) {
    std::vector<std::string_view> cells;
    split_row(line, header, cells);
    return !header.key_is_time && is_total_row(cells, header) && std::ranges::none_of(cells, is_value);
}

/// A line that could be the last record, damaged, starts no trailer unless something marks it.
bool starts_trailer(std::string_view line, const TableHeader& header) {
    std::vector<std::string_view> cells;
    split_row(line, header, cells);
    const auto words = words_in(line);
    const bool is_setting = line.find_first_of("=:") != std::string_view::npos && is_letter(line.front()) &&
                            std::ranges::count_if(cells, is_value) <= 1;
    const bool has_one_cell = std::ranges::count(cells, "") + 1 == std::ssize(cells);
    const bool is_sentence = std::ranges::none_of(cells, is_value) &&
                             (words.size() > 1 ? has_one_cell || !fits_header(cells, header)
                                               : words.size() == 1 && has_one_cell && words[0].size() > 3 &&
                                                     is_digit(line.front()));
    const auto key = header.key_column < cells.size() ? cells[header.key_column] : std::string_view();
    const bool has_label = header.key_is_time && !is_missing_mark(key) && is_letter(key.front()) &&
                           std::ranges::none_of(key, is_digit);
    return is_total_row(cells, header) || has_label || is_setting || is_sentence || line.starts_with('[') ||
           line.starts_with('*') || line.starts_with("--") || line.starts_with("==") ||
           (words.size() == 1 && is_listed(words[0], "|end|eof|ende|"));
}

}  // namespace

std::size_t trailer_start(std::string_view rows, const TableHeader& header) {
    if (header.key_column == absent_column) return rows.size();
    std::size_t trailer = rows.size();
    std::size_t next_text = rows.size();  // the start of the line after this one that is not blank
    for (auto before = rows; !before.empty() && rows.size() - before.size() < max_line_bytes;) {
        const auto line = last_line(before);
        const std::size_t start = before.size() - line.size();
        before.remove_suffix(std::min(before.size(), line.size() + 1));
        if (line.size() > max_line_bytes) break;
        if (!is_blank(line) && may_be_record(line, header) && !heads_totals(last_line(before), header)) break;
        if (is_comment(line)) continue;
        if (is_blank(line)) {
            trailer = next_text;
            continue;
        }
        if (std::ranges::count(line, '"') % 2 == 1 &&
            closes_record(rows.substr(0, start + line.size()), header))
            break;
        next_text = start;
        if (starts_trailer(line, header)) trailer = start;
    }
    return trailer;
}

TableEnd examine_end(std::string_view rows, const TableHeader& header) {
    const bool is_open = !rows.ends_with('\n');
    rows = rows.substr(0, rows.find_last_not_of('\n') + 1);
    const auto line = last_line(rows);
    const bool has_odd_quotes = std::ranges::count(line, '"') % 2 == 1;
    if (trimmed(line).empty() || is_comment(line) || line.size() > max_line_bytes ||
        (has_odd_quotes && closes_record(rows, header)))
        return {};
    std::vector<std::string_view> cells;
    split_row(line, header, cells);
    const auto& names = header.names;
    const bool is_short =
        std::any_of(names.begin() + static_cast<std::ptrdiff_t>(std::min(cells.size(), names.size())),
                    names.end(), [](const auto& name) { return !name.empty(); });
    const std::size_t start = rows.size() - line.size();
    if (is_short || (is_open && has_odd_quotes)) return {TableEnd::State::cut, start};
    return {is_open ? state_of_last_number(rows, header.delimiter) : TableEnd::State::whole, start};
}

}  // namespace spinwind
