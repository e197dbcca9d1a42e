#include "engine/io/table/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/parallel_rows.hpp"

namespace spinwind {
namespace {

std::string csv_cell(double value) {
    return csv_number(value);
}

std::string csv_cell(std::int64_t value) {
    return std::to_string(value);
}

std::string csv_cell(std::int8_t flag) {
    return flag != 0 ? "true" : "false";
}

std::string csv_cell(const std::string& label) {
    return csv_text(label);
}

struct ColumnSource {
    const Variable* variable;
    std::vector<std::size_t> axes;  ///< The table's axis for each of the variable's dimensions.
    bool is_needed;
};

std::string csv_rows(const std::vector<ColumnSource>& sources, const std::vector<std::size_t>& shape,
                     std::size_t first, std::size_t end) {
    std::string text;
    std::vector<std::size_t> position(shape.size());
    for (std::size_t row = first; row < end; ++row) {
        for (std::size_t axis = shape.size(), rest = row; axis-- > 0; rest /= shape[axis])
            position[axis] = rest % shape[axis];
        const std::size_t line_start = text.size();
        bool is_whole = true;
        for (const auto& source : sources) {
            std::size_t index = 0;
            for (const std::size_t axis : source.axes) index = index * shape[axis] + position[axis];
            const auto cell = std::visit([index](const auto& array) { return csv_cell(array[index]); },
                                         source.variable->values);
            is_whole &= !source.is_needed || !cell.empty();
            text.append(cell).push_back(',');
        }
        text.back() = '\n';
        if (!is_whole) text.resize(line_start);
    }
    return text;
}

}  // namespace

std::string csv_number(double value) {
    return std::isnan(value) ? "" : fmt::format("{:.12g}", value + 0.0);  // adding 0 turns −0 into 0
}

std::string csv_text(std::string_view text) {
    const bool like_formula = text.find_first_of("=+-@\t\r") == 0 && !parse_number(text);
    std::string cell = like_formula ? "'" : "";
    for (const char letter : printable_lines(text)) cell.append(letter == '"' ? 2 : 1, letter);
    return text.find_first_of(",\"\n\r") == std::string_view::npos ? cell : '"' + cell + '"';
}

std::string to_csv(const Dataset& dataset, const CsvTable& table) {
    const auto& dimensions = table.dimensions;
    std::vector<ColumnSource> sources;
    std::string header;
    for (const auto& column : table.columns) {
        header += csv_text(column.header) + ',';
        const bool is_needed = !table.needed_column.empty() && column.header == table.needed_column;
        auto& source = sources.emplace_back(ColumnSource{&dataset.at(column.variable), {}, is_needed});
        for (const auto& dimension : source.variable->dimensions) {
            source.axes.push_back(std::ranges::find(dimensions, dimension) - dimensions.begin());
            ensure(source.axes.back() < dimensions.size(), "a column has no other dimensions than its table");
        }
    }
    header.back() = '\n';

    const auto shape = dataset.shape(dimensions);
    const std::size_t rows = std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies());
    return with_rows(std::move(header), rows, [&](std::size_t first, std::size_t end) {
        return csv_rows(sources, shape, first, end);
    });
}

}  // namespace spinwind
