#include "engine/io/table/table_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>

#include "engine/core/error.hpp"
#include "engine/core/time.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/cells.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind {
namespace {

constexpr std::size_t max_preamble_lines = 1000;
constexpr std::size_t max_unit_rows = 3;

bool is_number(std::string_view cell) {
    return parse_table_number(cell, '.') || parse_table_number(cell, ',');
}

std::vector<std::string_view> first_lines(std::string_view text, const std::string& source) {
    std::vector<std::string_view> lines;
    while (!text.empty() && lines.size() < max_preamble_lines) {
        lines.push_back(text.substr(0, text.substr(0, max_line_bytes + 1).find('\n')));
        check_record_size(lines.back().size(), 0, source, lines.size());
        text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
    }
    return lines;
}

std::string with_underscores(std::string name) {
    std::ranges::replace(name, ' ', '_');
    return name;
}

/// Whether a column is `name` with the unit of speed after it, as in "u_m/s" or "u [m s-1]".
bool is_with_speed_unit(const std::string& column, const std::string& name) {
    if (!column.starts_with(name) || column.find_first_of(" _([", name.size()) != name.size()) return false;
    std::string unit = column.substr(name.size());
    std::erase_if(unit,
                  [](char c) { return std::string_view(" _()[]/^-").find(c) != std::string_view::npos; });
    return unit == "ms" || unit == "ms1";
}

std::vector<std::size_t> columns_named(const std::vector<std::string>& names, const std::string& name) {
    std::vector<std::size_t> exact;
    std::vector<std::size_t> alike;
    std::vector<std::size_t> with_unit;
    const std::string folded = lowercase(trimmed(name));
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i] == name) exact.push_back(i);
        if (with_underscores(lowercase(names[i])) == with_underscores(folded)) alike.push_back(i);
        if (is_with_speed_unit(lowercase(names[i]), folded)) with_unit.push_back(i);
    }
    if (!exact.empty()) return exact;
    return alike.empty() ? with_unit : alike;
}

/// One line, split by one delimiter, and how well it would serve as the header.
struct Candidate {
    TableHeader header;
    std::size_t found = 0;  ///< Of the wanted columns.
    bool has_rows = false;  ///< Numbers follow it, in as many cells as it has.

    [[nodiscard]] auto merit() const { return std::tuple(found, has_rows, header.names.size()); }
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
    return (marked_missing && !has_unit) || has([has_unit](auto cell) {
               return (is_number(cell) && !(has_unit && cell == "1")) ||
                      parse_written_time(cell, DateOrder::day_first) ||
                      parse_written_time(cell, DateOrder::month_first);
           });
}

/// Passes from the line of index `first` over blank lines, comments and rows of units, to the first record.
void find_rows(Candidate& candidate, std::span<const std::string_view> lines, std::size_t first) {
    auto& header = candidate.header;
    std::vector<std::string_view> cells;
    header.rows_line = first + 1;
    for (std::size_t i = first; i < lines.size() && header.unit_rows.size() <= max_unit_rows; ++i) {
        if (trimmed(lines[i]).empty() || is_comment(lines[i])) continue;
        split_record(lines[i], header.delimiter, cells);
        if (is_record(cells, header)) {
            candidate.has_rows = cells.size() == header.names.size();
            header.rows_line = i + 1;
            return;
        }
        header.unit_rows.push_back({i + 1, {cells.begin(), cells.end()}});
    }
}

std::optional<Candidate> as_header(std::span<const std::string_view> lines, std::size_t index, char delimiter,
                                   std::span<const std::string> wanted) {
    constexpr std::size_t most_lines = 200;  // a quoted name may hold line breaks
    const auto last = lines[std::min(index + most_lines, lines.size() - 1)];
    std::string_view line(lines[index].data(), last.data() + last.size());
    if (line.starts_with('#')) line.remove_prefix(1);
    std::vector<std::string_view> cells;
    line = line.substr(0, split_record(line.substr(0, max_line_bytes), delimiter, cells));
    Candidate candidate;
    candidate.header.delimiter = delimiter;
    candidate.header.line = index + 1;
    candidate.header.names.assign(cells.begin(), cells.end());
    for (auto& name : candidate.header.names) std::ranges::replace(name, '\n', ' ');
    for (const auto& name : wanted) {
        const auto columns = columns_named(candidate.header.names, name);
        candidate.header.wanted.push_back(columns.empty() ? absent_column : columns.front());
        candidate.found += columns.empty() ? 0 : 1;
    }
    const bool all_words = !trimmed(line).empty() && std::ranges::none_of(cells, is_number);
    if (candidate.found == 0 && !(all_words && cells.size() > 1)) return std::nullopt;
    find_rows(candidate, lines, index + 1 + std::ranges::count(line, '\n'));
    return candidate;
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

void check_columns(const TableHeader& header, const std::string& source, std::span<const std::string> wanted,
                   std::size_t required) {
    const Location where{source, header.line};
    check_record_size(0, header.names.size(), source, header.line);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        const auto& name = wanted[i];
        const auto columns = columns_named(header.names, name);
        if (columns.empty() && i < required) fail_for_column(header, source, name);

        if (columns.size() > 1) {
            throw InputError(where, fmt::format("columns {} and {} are both named {}. Rename one of them.",
                                                columns[0] + 1, columns[1] + 1, in_quotes(name)));
        }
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

TableHeader find_header(std::string_view text, const std::string& source, std::span<const std::string> wanted,
                        std::size_t required) {
    const auto lines = first_lines(text, source);
    std::optional<Candidate> best;
    const auto is_complete = [&] {
        return best && best->has_rows && best->found > 0 &&
               std::ranges::count(std::span(best->header.wanted).first(required), absent_column) == 0;
    };
    for (std::size_t index = 0; index < lines.size() && !is_complete(); ++index) {
        for (const char delimiter : {'\t', ';', ',', '|', ' '}) {
            auto candidate = as_header(lines, index, delimiter, wanted);
            if (candidate && (!best || candidate->merit() > best->merit())) best = std::move(candidate);
            if (is_complete()) break;
        }
    }
    if (!best || (best->found == 0 && !best->has_rows)) {
        throw InputError(
            {source, 1},
            fmt::format("{}. Start it with a row that names the columns{}{}.",
                        lines.empty() ? "the file is empty" : "the table has no header",
                        required > 0 ? " " : "", joined({wanted.data(), wanted.data() + required}, ", ")));
    }
    auto& header = best->header;
    check_columns(header, source, wanted, required);
    constexpr std::size_t heading_lines = 6;
    const std::size_t before_rows = std::min(header.rows_line - 1, lines.size());
    for (const auto line : std::span(lines).first(before_rows).last(std::min(before_rows, heading_lines))) {
        if (line.find_first_not_of(" \t,;|") != std::string_view::npos) header.heading.emplace_back(line);
    }
    header.rows_offset =
        header.rows_line <= lines.size() ? lines[header.rows_line - 1].data() - text.data() : text.size();
    return header;
}

}  // namespace spinwind
