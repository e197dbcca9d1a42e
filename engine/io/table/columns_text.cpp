#include "engine/io/table/columns_text.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/time.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/parallel_rows.hpp"

namespace spinwind {
namespace {

void append_cell(const std::string& cell, std::string& text) {
    text += '"';
    for (const char letter : cell)
        text.append(letter == '"' ? 2 : 1, letter == '\n' || letter == '\r' ? ' ' : letter);
    text += "\",";
}

/// With the fewest digits that give the same value in its own type, so the float −999.9 stays that code.
template <class Number>
void append_cell(Number value, std::string& text) {
    std::array<char, 32> digits{};
    if (!std::isnan(value))
        text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
    text.push_back(',');
}

template <class Array>
void append_row(const Array& values, std::size_t row, std::string& text) {
    append_cell(values[row], text);
}

void append_row(const Columns::Times& times, std::size_t row, std::string& text) {
    if (const Duration since(times.microseconds[row]); since != Duration::min()) {
        text += time_text(Time(since), decimals_for(since));
        if (!times.is_utc) text.pop_back();  // the Z
    }
    text.push_back(',');
}

std::size_t rows_in(const Columns::InMemory& column) {
    return std::visit([](const auto& values) { return values.size(); }, column.values);
}

}  // namespace

std::string columns_text(const Columns& columns) {
    const auto& all = *columns.memory;
    if (all.empty()) throw InputError({columns.source}, "the table has no columns.");
    const std::size_t rows = rows_in(all.front());
    std::string text;
    for (const auto& column : all) {
        if (rows_in(column) != rows) {
            throw InputError(
                {columns.source},
                fmt::format("the column {} has {}, but {} has {}. Give all columns the same length.",
                            in_quotes(column.name), counted(rows_in(column), "value"),
                            in_quotes(all.front().name), rows));
        }
        append_cell(column.name, text);
    }
    text.back() = '\n';
    return with_rows(std::move(text), rows, [&all](std::size_t first, std::size_t end) {
        std::string lines;
        for (std::size_t row = first; row < end; ++row) {
            for (const auto& column : all)
                std::visit([&](const auto& values) { append_row(values, row, lines); }, column.values);
            lines.back() = '\n';
        }
        return lines;
    });
}

}  // namespace spinwind
