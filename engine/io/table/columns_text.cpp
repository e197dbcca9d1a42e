#include "engine/io/table/columns_text.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <iterator>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

void append_cell(const std::string& cell, std::string& text) {
    text += '"';
    for (const char letter : cell)
        text.append(letter == '"' ? 2 : 1, letter == '\n' || letter == '\r' ? ' ' : letter);
    text += "\",";
}

void append_cell(double value, std::string& text) {
    std::array<char, 32> digits{};
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr).push_back(',');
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
    for (std::size_t row = 0; row < rows; ++row) {
        mann::check_stop();
        for (const auto& column : all)
            std::visit([&](const auto& values) { append_cell(values[row], text); }, column.values);
        text.back() = '\n';
    }
    return text;
}

}  // namespace spinwind
