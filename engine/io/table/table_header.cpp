#include "engine/io/table/table_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/cells.hpp"
#include "engine/io/table/column_names.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/row_kinds.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr std::size_t max_unit_rows = 3;
constexpr std::size_t max_name_rows = 3;
constexpr std::array table_delimiters{'\t', ';', ',', '|', ' '};

using Lines = std::span<const std::string_view>;

std::vector<std::string_view> first_lines(std::string_view text, const std::string& source) {
    std::vector<std::string_view> lines;
    while (!text.empty() && lines.size() < max_preamble_lines) {
        lines.push_back(text.substr(0, text.substr(0, max_line_bytes + 1).find('\n')));
        check_record_size(lines.back().size(), 0, source, lines.size());
        text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
    }
    return lines;
}

/// One line or several, split by one delimiter, and how well they would serve as the header.
struct Candidate {
    TableHeader header;
    ColumnNames names;
    std::vector<std::string_view> first_record;

    [[nodiscard]] auto merit() const {
        return std::tuple(header.columns_found(), header.has_rows, max_name_rows - header.name_rows,
                          header.names.size());
    }
    [[nodiscard]] bool has_required(const WantedColumns& wanted) const {
        return header.columns_found() > 0 &&
               std::ranges::count(std::span(header.wanted).first(wanted.required), absent_column) == 0;
    }
};

/// As a row of units spells it.
std::string bare_unit(std::string_view cell) {
    std::string unit = lowercase(cell);
    std::erase_if(unit, [](char c) { return std::string_view(" ()[]").find(c) != std::string_view::npos; });
    return unit;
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

/// Passes from the line of index `first` over blank lines, comments and rows of units, to the first record.
void find_rows(Candidate& candidate, Lines lines, std::size_t first) {
    auto& header = candidate.header;
    std::vector<std::string_view> cells;
    header.rows_line = first + 1;
    for (std::size_t i = first; i < lines.size() && header.unit_rows.size() <= max_unit_rows; ++i) {
        if (trimmed(lines[i]).empty()) continue;
        split_row(lines[i], header, cells);
        if (is_comment(lines[i]) && kind_of_hash_line(cells, header) == HashLine::comment) continue;
        if (is_record(cells, header)) {
            header.has_rows = cells.size() == header.names.size();
            header.rows_line = i + 1;
            candidate.first_record = cells;
            return;
        }
        header.unit_rows.push_back({i + 1, {cells.begin(), cells.end()}});
    }
}

/// Splits the names that start on that line, and gives the index of the line after them.
std::size_t split_names(Lines lines, std::size_t index, char delimiter,
                        std::vector<std::string_view>& cells) {
    constexpr std::size_t most_lines = 200;  // a quoted name may hold line breaks
    const auto last = lines[std::min(index + most_lines, lines.size() - 1)];
    std::string_view line(lines[index].data(), last.data() + last.size());
    if (line.starts_with('#')) line.remove_prefix(1);
    line = line.substr(0, split_record(line.substr(0, max_line_bytes), delimiter, cells));
    return index + 1 + std::ranges::count(line, '\n');
}

std::optional<Candidate> as_header(Lines lines, std::size_t index, char delimiter, std::size_t name_rows,
                                   const WantedColumns& wanted) {
    Candidate candidate;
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
        const auto places = candidate.names.places_of(name, wanted.takes_any_speed_unit);
        header.wanted.push_back(places.empty() ? absent_column : places.front());
    }
    if (header.columns_found() == 0 &&
        (name_rows > 1 || cells.size() < 2 || std::ranges::any_of(cells, is_value)))
        return std::nullopt;
    note_first_column(wanted, header);
    find_rows(candidate, lines, index);
    return candidate;
}

std::optional<Candidate> best_header(Lines lines, const WantedColumns& wanted) {
    std::optional<Candidate> best;
    const auto is_complete = [&] { return best && best->header.has_rows && best->has_required(wanted); };
    for (std::size_t name_rows = 1; name_rows <= max_name_rows && !(best && best->has_required(wanted));
         ++name_rows) {
        for (std::size_t index = 0; index < lines.size() && !is_complete(); ++index) {
            mann::check_stop();
            for (const char delimiter : table_delimiters) {
                auto candidate = as_header(lines, index, delimiter, name_rows, wanted);
                if (candidate && (!best || candidate->merit() > best->merit())) best = std::move(candidate);
                if (is_complete()) break;
            }
        }
    }
    return best;
}

/// The first line that is mostly values, and that the next line matches in its number of cells.
std::optional<Candidate> first_values(Lines lines, std::size_t fewest_cells) {
    Candidate found;
    auto& cells = found.first_record;
    std::vector<std::string_view> next;
    const auto is_datum = [](std::string_view cell) { return is_value(cell) || is_missing_mark(cell); };
    for (std::size_t index = 0; index < lines.size(); ++index) {
        for (const char delimiter : table_delimiters) {
            split_record(lines[index], delimiter, cells);
            split_record(lines[std::min(index + 1, lines.size() - 1)], delimiter, next);
            if (is_comment(lines[index]) || cells.size() < fewest_cells || next.size() != cells.size() ||
                std::ranges::none_of(cells, is_value) ||
                3 * static_cast<std::size_t>(std::ranges::count_if(cells, is_datum)) < 2 * cells.size())
                continue;
            found.header.delimiter = delimiter;
            found.header.rows_line = index + 1;
            return found;
        }
    }
    return std::nullopt;
}

/// For columns that are wanted by their places. A header above the values still gives names and units.
std::optional<Candidate> counted_columns(Lines lines, const WantedColumns& wanted) {
    std::size_t fewest_cells = 0;
    for (const auto& name : std::span(wanted.names).first(wanted.required)) {
        if (!counted_place(name)) return std::nullopt;
        fewest_cells = std::max(fewest_cells, counted_place(name).value_or(0) + 1);
    }
    auto found = fewest_cells > 0 ? first_values(lines, fewest_cells) : std::nullopt;
    if (!found) return std::nullopt;
    auto& header = found->header;
    const std::size_t width = found->first_record.size();
    for (std::size_t place = 0; place < width; ++place) header.names.push_back(std::to_string(place + 1));
    for (const auto& name : wanted.names) {
        const std::size_t place = counted_place(name).value_or(absent_column);
        header.wanted.push_back(place < width ? place : absent_column);
    }
    const auto from_zero = gather(indices(width), [](std::size_t place) { return std::to_string(place); });
    if (std::ranges::equal(found->first_record, from_zero)) ++header.rows_line;  // as pandas names columns
    header.line = header.rows_line;
    header.name_rows = 0;
    header.has_rows = true;
    note_first_column(wanted, header);
    std::vector<std::string_view> cells;
    for (std::size_t line = header.rows_line - 1; line > 0 && header.unit_rows.size() <= max_unit_rows;
         --line) {
        if (split_names(lines, line - 1, header.delimiter, cells); cells.size() != width) break;
        header.unit_rows.insert(header.unit_rows.begin(),
                                TableHeader::UnitRow{line, {cells.begin(), cells.end()}});
    }
    if (header.unit_rows.empty()) return found;
    header.names = header.unit_rows.front().cells;
    header.line = header.unit_rows.front().line;
    header.unit_rows.erase(header.unit_rows.begin());
    return found;
}

void note_key_column(Cells record, TableHeader& header) {
    if (record.empty() || record.size() != header.names.size()) return;
    const auto time =
        std::ranges::find_if(record, [](auto cell) { return is_time(cell) && !is_number(cell); });
    const auto number = std::ranges::find_if(header.wanted, [record](std::size_t place) {
        return place < record.size() && is_number(record[place]);
    });
    header.key_is_time = time != record.end();
    if (header.key_is_time) header.key_column = time - record.begin();
    if (!header.key_is_time && number != header.wanted.end()) header.key_column = *number;
    header.starts_with_value = is_value(record.front());
}

/// A preamble such as "Site: 1" has numbers too, but no columns of them.
bool has_rows_of_values(Lines lines, const TableHeader& header) {
    std::vector<std::string_view> cells;
    split_record(lines[std::min(header.rows_line, lines.size()) - 1], header.delimiter, cells);
    return std::ranges::all_of(cells, is_value) || first_values(lines, 2) ||
           (cells.size() > 2 && std::ranges::count_if(cells, is_value) > 1);
}

[[noreturn]] void fail_without_header(Lines lines, const std::string& source, const WantedColumns& wanted) {
    const auto required = std::span(wanted.names).first(wanted.required);
    const bool has_values = first_values(lines, 2).has_value();
    const std::string message =
        fmt::format("{}. Start it with a row that names the columns{}{}{}.",
                    lines.empty() ? "the file is empty" : "the table has no header",
                    required.empty() ? "" : " ", joined({required.begin(), required.end()}, ", "),
                    has_values && !required.empty() ? ", or give the columns by their numbers, from 1" : "");
    if (has_values) throw InputError({source, 1}, message);
    throw NoTable({source, 1}, message);
}

void check_unit(const TableHeader& header, const std::string& source, std::size_t column) {
    constexpr std::array<std::string_view, 19> others{
        "%",     "percent", "km/h", "kmh", "kph",     "cm/s",  "mm/s", "kn", "kt", "kts",
        "knots", "mph",     "ft/s", "rad", "radians", "rad/s", "us",   "µs", "ns"};
    for (const auto& [line, cells] : header.unit_rows) {
        if (column >= cells.size() || std::ranges::count(others, bare_unit(cells[column])) == 0) continue;
        throw InputError({source, line},
                         fmt::format("column {} is in {}. Convert it: speeds are read in m/s, angles in "
                                     "degrees, times in s and shares as fractions.",
                                     in_quotes(header.names[column]), in_quotes(cells[column])));
    }
}

void check_columns(const Candidate& candidate, const std::string& source, const WantedColumns& wanted) {
    const auto& header = candidate.header;
    for (std::size_t i = 0; i < wanted.names.size(); ++i) {
        const auto& name = wanted.names[i];
        const auto columns = candidate.names.places_of(name, wanted.takes_any_speed_unit);
        if (columns.empty() && i < wanted.required) fail_for_column(header, source, name);
        if (columns.size() < 2) continue;
        throw InputError(
            {source, header.line},
            fmt::format("columns {} and {} are both named {}. Rename one of them. In a header of two "
                        "rows, give the upper and the lower name, as in \"T01 Power\".",
                        columns[0] + 1, columns[1] + 1, in_quotes(name)));
    }
}

}  // namespace

void check_record_size(std::size_t bytes, std::size_t cells, const std::string& source, std::size_t line) {
    if (bytes <= max_line_bytes && cells <= max_table_columns) return;
    throw InputError(
        {source, line},
        fmt::format("the row is beyond the limits of {} and {} columns. Check the file's line ends "
                    "and quotes.",
                    size_text(max_line_bytes), max_table_columns));
}

void check_plain_units(const TableHeader& header, const std::string& source) {
    for (const std::size_t column : header.wanted) {
        if (column != absent_column) check_unit(header, source, column);
    }
}

void fail_for_column(const TableHeader& header, const std::string& source, const std::string& name) {
    throw InputError({source, header.line}, fmt::format("there is no column {}. {}", in_quotes(name),
                                                        suggestion(name, header.names)));
}

std::size_t TableHeader::columns_found() const {
    return wanted.size() - std::ranges::count(wanted, absent_column);
}

TableHeader find_header(std::string_view text, const std::string& source, const WantedColumns& wanted) {
    const auto lines = first_lines(text, source);
    auto best = best_header(lines, wanted);
    // A row of data may hold the numbers of the wanted columns by chance.
    auto counted = counted_columns(lines, wanted);
    if (counted && !(best && best->has_required(wanted) && best->header.line <= counted->header.rows_line)) {
        best = std::move(counted);
    } else if (!best || (best->header.columns_found() == 0 && !best->header.has_rows)) {
        fail_without_header(lines, source, wanted);
    }
    auto& header = best->header;
    check_record_size(0, header.names.size(), source, header.line);
    if (header.columns_found() == 0 && wanted.required > 0 && !has_rows_of_values(lines, header))
        fail_without_header(lines, source, wanted);
    if (header.name_rows > 0) check_columns(*best, source, wanted);
    note_key_column(best->first_record, header);
    constexpr std::size_t heading_lines = 6;
    const std::size_t before_rows = std::min(header.rows_line - 1, lines.size());
    header.preamble.assign(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(before_rows));
    for (const auto line : std::span(lines).first(before_rows).last(std::min(before_rows, heading_lines))) {
        if (line.find_first_not_of(" \t,;|") != std::string_view::npos) header.heading.emplace_back(line);
    }
    header.rows_offset =
        header.rows_line <= lines.size() ? lines[header.rows_line - 1].data() - text.data() : text.size();
    return header;
}

}  // namespace spinwind
