#include "engine/core/dataset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "engine/core/error.hpp"
#include "engine/core/stop_signal.hpp"
#include "engine/io/table/csv.hpp"

namespace spinwind {
namespace {

std::size_t length(const Values& values) {
    return std::visit([](const auto& array) { return array.size(); }, values);
}

std::size_t product(const std::vector<std::size_t>& sizes) {
    return std::accumulate(sizes.begin(), sizes.end(), std::size_t{1}, std::multiplies());
}

std::string cell(double value) {
    return csv_number(value);
}

std::string cell(std::int64_t value) {
    return std::to_string(value);
}

std::string cell(std::int8_t flag) {
    return flag != 0 ? "true" : "false";
}

std::string cell(const std::string& label) {
    return csv_text(label);
}

}  // namespace

void Dataset::add(Variable variable) {
    ensure(length(variable.values) == product(shape(variable.dimensions)), "a variable fits its dimensions");
    variables.push_back(std::move(variable));
}

void Dataset::add_axis(const std::string& name, std::string units, std::string description, Values labels) {
    variables.push_back({name, {name}, std::move(units), std::move(description), std::move(labels)});
}

bool Dataset::has(const std::string& name) const {
    return std::ranges::count(variables, name, &Variable::name) > 0;
}

const Variable& Dataset::at(const std::string& name) const {
    const auto variable = std::ranges::find(variables, name, &Variable::name);
    if (variable == variables.end()) throw std::out_of_range("there is no variable " + name);
    return *variable;
}

std::vector<double> Dataset::numbers(const std::string& name) const {
    return std::visit(
        [&name]<class Array>(const Array& array) -> std::vector<double> {
            if constexpr (std::is_arithmetic_v<typename Array::value_type>)
                return {array.begin(), array.end()};
            throw std::out_of_range(name + " holds no numbers");
        },
        at(name).values);
}

const std::vector<std::string>& Dataset::texts(const std::string& name) const {
    const auto* labels = std::get_if<std::vector<std::string>>(&at(name).values);
    if (labels == nullptr) throw std::out_of_range(name + " holds no text");
    return *labels;
}

std::string Dataset::attribute_text(const std::string& name) const {
    const auto attribute = attributes.find(name);
    if (attribute == attributes.end()) throw std::out_of_range("there is no attribute " + name);
    return std::visit([](const auto& value) { return fmt::format("{}", value); }, attribute->second);
}

std::vector<std::size_t> Dataset::shape(const std::vector<std::string>& dimensions) const {
    std::vector<std::size_t> sizes(dimensions.size());
    std::ranges::transform(dimensions, sizes.begin(),
                           [this](const auto& name) { return length(at(name).values); });
    return sizes;
}

std::string to_csv(const Dataset& dataset, const CsvTable& table) {
    const auto& dimensions = table.dimensions;
    const auto shape = dataset.shape(dimensions);
    struct Source {
        const Variable* variable;
        std::vector<std::size_t> axes;  ///< The table's axis for each of the variable's dimensions.
        bool needed;
    };
    std::vector<Source> sources;
    std::string text;
    for (const auto& column : table.columns) {
        text += column.header + ',';
        auto& source = sources.emplace_back(
            Source{&dataset.at(column.variable), {}, column.header == table.needed_column});
        for (const auto& dimension : source.variable->dimensions) {
            source.axes.push_back(std::ranges::find(dimensions, dimension) - dimensions.begin());
            ensure(source.axes.back() < dimensions.size(), "a column has no other dimensions than its table");
        }
    }
    text.back() = '\n';
    std::vector<std::size_t> position(shape.size());
    for (std::size_t row = 0, rows = product(shape); row < rows; ++row) {
        throw_if_stop_signalled();
        for (std::size_t axis = shape.size(), rest = row; axis-- > 0; rest /= shape[axis]) {
            position[axis] = rest % shape[axis];
        }
        std::string line;
        bool whole = true;
        for (const auto& source : sources) {
            std::size_t index = 0;
            for (const std::size_t axis : source.axes) index = index * shape[axis] + position[axis];
            const auto value = std::visit([index](const auto& array) { return cell(array[index]); },
                                          source.variable->values);
            whole &= !source.needed || !value.empty();
            line += value + ',';
        }
        line.back() = '\n';
        if (whole) text += line;
    }
    return text;
}

}  // namespace spinwind
