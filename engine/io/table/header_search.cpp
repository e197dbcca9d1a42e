#include "engine/io/table/header_search.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/cells.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/row_kinds.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr std::size_t max_unit_rows = 3;
constexpr std::size_t max_name_rows = 3;
constexpr std::array table_delimiters{'\t', ';', ',', '|', ' '};

auto merit_of(const TableHeader& header) {
    return std::tuple(header.columns_found(), header.has_rows, max_name_rows - header.name_rows,
                      header.names.size());
}

/// Whether a row has a value, or a mark for none. In a row of units, "1" and "none" are neither.
bool is_record(const std::vector<std::string_view>& cells, const TableHeader& header) {
    constexpr std::array units{"m/s", "km/h", "mph",  "knots", "deg", "°",   "degc",
                               "°c",  "hpa",  "mbar", "kw",    "mw",  "rpm", "%"};
    const auto has = [&cells](auto test) { return std::ranges::any_of(cells, test); };
    const bool has_unit = has([&units](auto cell) { return std::ranges::count(units, bare_unit(cell)) > 0; });
    const bool marked_missing = std::ranges::any_of(header.wanted, [&](std::size_t column) {
        return column < cells.size() && !cells[column].empty() && is_missing_mark(cells[column]);
    });
    const auto is_value_here = [has_unit](auto cell) {
        // Times in a format of the user's own, such as "073 2025 00h10", are mostly digits.
        return (is_value(cell) && !(has_unit && cell == "1")) || std::ranges::count_if(cell, is_digit) >= 10;
    };
    return (marked_missing && !has_unit) || has(is_value_here);
}

void note_first_column(const WantedColumns& wanted, TableHeader& header) {
    for (std::size_t i = 0; i < wanted.names.size(); ++i)
        header.first_is_value |=
            header.wanted[i] == 0 && std::ranges::count(wanted.with_text, wanted.names[i]) == 0;
}

/// Whether the first line has a word such as "Height" or "Unit" above a column of times.
bool labels_times(TextLines lines, const TableHeader& header) {
    std::vector<std::string_view> cells;
    for (std::size_t i = 0; i < std::min(lines.size(), max_unit_rows + 1); ++i) {
        split_row(lines[i], header, cells);
        if (cells.empty() || is_missing_mark(cells.front())) return false;
        if (!is_letter(cells.front().front()) || std::ranges::any_of(cells.front(), is_digit))
            return i > 0 && is_time(cells.front()) && !is_number(cells.front());
    }
    return false;
}

/// Passes from the line of index `first` over blank lines, comments and rows of units, to the first record.
void find_rows(HeaderCandidate& candidate, TextLines lines, std::size_t first) {
    auto& header = candidate.header;
    std::vector<std::string_view> cells;
    header.rows_line = first + 1;
    for (std::size_t i = first; i < lines.size() && header.unit_rows.size() <= max_unit_rows; ++i) {
        split_row(lines[i], header, cells);
        if (trimmed(lines[i]).empty() || cells.empty()) continue;
        if (is_comment(lines[i]) && kind_of_hash_line(cells, header) == HashLine::comment) continue;
        if (header.first_is_value && is_label_of_total(cells.front(), 2) &&
            std::ranges::any_of(cells, is_number))
            continue;
        if (is_record(cells, header) && !(header.first_is_value && labels_times(lines.subspan(i), header))) {
            header.has_rows = fits_header(cells, header);
            header.rows_line = i + 1;
            candidate.first_record = cells;
            return;
        }
        header.unit_rows.push_back({i + 1, {cells.begin(), cells.end()}});
    }
}

/// Splits the names that start on that line, and gives the index of the line after them.
std::size_t split_names(TextLines lines, std::size_t index, char delimiter,
                        std::vector<std::string_view>& cells) {
    constexpr std::size_t most_lines = 200;  // a quoted name may hold line breaks
    const auto last = lines[std::min(index + most_lines, lines.size() - 1)];
    std::string_view line(lines[index].data(), last.data() + last.size());
    if (line.starts_with('#')) line.remove_prefix(1);
    line = line.substr(0, split_record(line.substr(0, max_line_bytes), delimiter, cells));
    return index + 1 + std::ranges::count(line, '\n');
}

std::optional<HeaderCandidate> as_header(TextLines lines, std::size_t index, char delimiter,
                                         std::size_t name_rows, const WantedColumns& wanted) {
    HeaderCandidate candidate;
    auto& header = candidate.header;
    header.delimiter = delimiter;
    header.line = index + 1;
    header.name_rows = name_rows;
    std::vector<std::string_view> cells;
    for (std::size_t row = 0; row < name_rows; ++row) {
        if (index >= lines.size() || trimmed(lines[index]).empty()) return std::nullopt;
        index = split_names(lines, index, delimiter, cells);
        if (name_rows > 1 && (cells.size() < 2 || std::ranges::any_of(cells, is_time))) return std::nullopt;
        if (name_rows > 1 && row > 0 && std::ranges::any_of(cells, is_number) && !cells.front().empty() &&
            !is_letter(cells.front().front()))
            return std::nullopt;
        candidate.names.add_row(cells);
    }
    header.names = candidate.names.whole_names();
    for (const auto& name : wanted.names) {
        const auto column_indices = candidate.names.indices_of(name, wanted.takes_any_speed_unit);
        header.wanted.push_back(column_indices.empty() ? absent_column : column_indices.front());
    }
    if (header.columns_found() == 0 &&
        (name_rows > 1 || cells.size() < 2 || std::ranges::any_of(cells, is_value)))
        return std::nullopt;
    if (header.line > 1) {
        split_record(lines[header.line - 2], delimiter, cells);
        if (cells.size() == header.names.size()) header.cells_above.assign(cells.begin(), cells.end());
    }
    note_first_column(wanted, header);
    find_rows(candidate, lines, index);
    return candidate;
}

}  // namespace

std::string bare_unit(std::string_view cell) {
    std::string unit = lowercase(cell);
    std::erase_if(unit, [](char c) { return std::string_view(" ()[]").find(c) != std::string_view::npos; });
    return unit;
}

bool HeaderCandidate::has_required(const WantedColumns& wanted) const {
    return header.columns_found() > 0 &&
           std::ranges::count(std::span(header.wanted).first(wanted.required), absent_column) == 0;
}

std::optional<HeaderCandidate> best_header(TextLines lines, const WantedColumns& wanted) {
    std::optional<HeaderCandidate> best;
    const auto is_complete = [&] { return best && best->header.has_rows && best->has_required(wanted); };
    for (std::size_t name_rows = 1; name_rows <= max_name_rows && !(best && best->has_required(wanted));
         ++name_rows) {
        for (std::size_t index = 0; index < lines.size() && !is_complete(); ++index) {
            mann::check_stop();
            for (const char delimiter : table_delimiters) {
                auto candidate = as_header(lines, index, delimiter, name_rows, wanted);
                if (candidate && (!best || merit_of(candidate->header) > merit_of(best->header)))
                    best = std::move(candidate);
                if (is_complete()) break;
            }
        }
    }
    return best;
}

std::optional<HeaderCandidate> first_values(TextLines lines, std::span<const std::size_t> column_indices) {
    const std::size_t fewest_cells = column_indices.empty() ? 2 : std::ranges::max(column_indices) + 1;
    const bool skips_hashes = column_indices.empty() || std::ranges::min(column_indices) == 0;
    HeaderCandidate found;
    auto& cells = found.first_record;
    std::vector<std::string_view> next;
    const auto is_datum = [](std::string_view cell) { return is_value(cell) || is_missing_mark(cell); };
    for (std::size_t index = 0; index < lines.size(); ++index) {
        const auto later = lines.subspan(index + 1);
        const auto below = std::ranges::find_if(
            later, [&](auto line) { return !is_blank(line) && !(skips_hashes && is_comment(line)); });
        for (const char delimiter : table_delimiters) {
            split_record(lines[index], delimiter, cells);
            split_record(below == later.end() ? lines[index] : *below, delimiter, next);
            if ((skips_hashes && is_comment(lines[index])) || cells.size() < fewest_cells ||
                next.size() != cells.size())
                continue;
            const auto asked =
                column_indices.empty() ? cells : gather(column_indices, [&cells](std::size_t column_index) {
                    return cells[column_index];
                });
            if (std::ranges::none_of(asked, is_value) ||
                3 * static_cast<std::size_t>(std::ranges::count_if(asked, is_datum)) < 2 * asked.size())
                continue;
            found.header.delimiter = delimiter;
            found.header.rows_line = index + 1;
            return found;
        }
    }
    return std::nullopt;
}

std::optional<HeaderCandidate> counted_columns(TextLines lines, const WantedColumns& wanted) {
    std::vector<std::size_t> column_indices;
    for (const auto& name : std::span(wanted.names).first(wanted.required)) {
        const auto column_index = counted_index(name);
        if (!column_index) return std::nullopt;
        if (std::ranges::count(wanted.with_text, name) == 0) column_indices.push_back(*column_index);
    }
    auto found = column_indices.empty() ? std::nullopt : first_values(lines, column_indices);
    if (!found) return std::nullopt;
    auto& header = found->header;
    const std::size_t width = found->first_record.size();
    for (std::size_t column_index = 0; column_index < width; ++column_index)
        header.names.push_back(std::to_string(column_index + 1));
    for (const auto& name : wanted.names) {
        const std::size_t column_index = counted_index(name).value_or(absent_column);
        header.wanted.push_back(column_index < width ? column_index : absent_column);
    }
    if (!found->has_required(wanted)) return std::nullopt;
    const auto from_zero =
        gather(indices(width), [](std::size_t column_index) { return std::to_string(column_index); });
    if (std::ranges::equal(found->first_record, from_zero)) ++header.rows_line;  // as pandas names columns
    header.line = header.rows_line;
    header.name_rows = 0;
    header.has_rows = true;
    note_first_column(wanted, header);
    std::vector<std::string_view> cells;
    for (std::size_t line = header.rows_line - 1; line > 0 && header.unit_rows.size() <= max_unit_rows;
         --line) {
        if (is_blank(lines[line - 1])) continue;
        if (split_names(lines, line - 1, header.delimiter, cells); cells.size() != width) break;
        if (header.unit_rows.empty() && !is_comment(lines[line - 1]) &&
            std::ranges::count_if(cells, is_value) > 0 && !std::ranges::equal(cells, from_zero)) {
            header.line = header.rows_line = line;  // a record with a mistake in it
            continue;
        }
        header.unit_rows.insert(header.unit_rows.begin(),
                                TableHeader::UnitRow{line, {cells.begin(), cells.end()}});
    }
    if (header.unit_rows.empty() || std::ranges::equal(header.unit_rows.front().cells, from_zero)) {
        header.unit_rows.clear();
        return found;
    }
    header.names = header.unit_rows.front().cells;
    header.line = header.unit_rows.front().line;
    header.unit_rows.erase(header.unit_rows.begin());
    return found;
}

}  // namespace spinwind
