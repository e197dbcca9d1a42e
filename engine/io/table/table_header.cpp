#include "engine/io/table/table_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/core/words.hpp"
#include "engine/io/table/cells.hpp"
#include "engine/io/table/header_search.hpp"
#include "engine/io/table/row_kinds.hpp"

namespace spinwind {
namespace {

std::vector<std::string_view> first_lines(std::string_view text, const std::string& source) {
    std::vector<std::string_view> lines;
    while (!text.empty() && lines.size() < max_preamble_lines) {
        lines.push_back(text.substr(0, text.substr(0, max_line_bytes + 1).find('\n')));
        check_record_size(lines.back().size(), 0, source, lines.size());
        text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
    }
    return lines;
}

void note_key_column(Cells record, TableHeader& header) {
    if (record.size() < header.names.size() && !header.has_rows) return;
    const auto key = std::ranges::find_if(header.wanted, [record](std::size_t index) {
        return index < record.size() && is_value(record[index]);
    });
    if (key == header.wanted.end()) return;
    header.key_column = *key;
    header.key_is_time = !is_number(record[*key]);
    header.starts_with_value = is_value(record.front());
}

/// A preamble such as "Site: 1" has numbers too, but no columns of them.
bool has_rows_of_values(TextLines lines, const TableHeader& header) {
    std::vector<std::string_view> cells;
    split_record(lines[std::min(header.rows_line, lines.size()) - 1], header.delimiter, cells);
    return std::ranges::all_of(cells, is_value) || first_values(lines) ||
           (cells.size() > 2 && std::ranges::count_if(cells, is_value) > 1);
}

[[noreturn]] void fail_without_header(TextLines lines, const std::string& source,
                                      const WantedColumns& wanted) {
    const auto required = std::span(wanted.names).first(wanted.required);
    const bool has_values = first_values(lines).has_value();
    const std::string message = fmt::format(
        "{}. Start it with a row that names the columns{}{}{}.",
        lines.empty() ? "the file is empty" : "the table has no header", required.empty() ? "" : " ",
        joined({required.begin(), required.end()}, ", "),
        has_values && !required.empty() ? ", or give the columns by their numbers, counting from 1" : "");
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
                         fmt::format("column {} is in {}. Convert it first. Speeds must be in m/s, angles in "
                                     "degrees and times in s, and ratios must be fractions, not percentages.",
                                     in_quotes(header.names[column]), in_quotes(cells[column])));
    }
}

void check_columns(const HeaderCandidate& candidate, const std::string& source, const WantedColumns& wanted) {
    const auto& header = candidate.header;
    for (std::size_t i = 0; i < wanted.names.size(); ++i) {
        const auto& name = wanted.names[i];
        const auto columns = candidate.names.indices_of(name, wanted.takes_any_speed_unit);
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
        fmt::format(
            "the row exceeds the limit of {} or of {} columns. Check the file's line ends and quotes.",
            size_text(max_line_bytes), max_table_columns));
}

void check_plain_units(const TableHeader& header, const std::string& source) {
    for (const std::size_t column : header.wanted) {
        if (column != absent_column) check_unit(header, source, column);
    }
}

void fail_for_column(const TableHeader& header, const std::string& source, const std::string& name) {
    const auto message =
        fmt::format("there is no column {}. {}", in_quotes(name), suggestion(name, header.names));
    if (2 * header.columns_found() < header.wanted.size() && header.columns_found() <= 1)
        throw OtherTable({source, header.line}, message);
    throw InputError({source, header.line}, message);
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
        if (!is_blank(line)) header.heading.emplace_back(line);
    }
    header.rows_offset =
        header.rows_line <= lines.size() ? lines[header.rows_line - 1].data() - text.data() : text.size();
    return header;
}

}  // namespace spinwind
