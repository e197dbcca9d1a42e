#include "engine/core/dataset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "engine/core/error.hpp"
#include "engine/core/version.hpp"
#include "engine/core/words.hpp"

namespace spinwind {
namespace {

std::size_t length(const Values& values) {
    return std::visit([](const auto& array) { return array.size(); }, values);
}

std::size_t product(const std::vector<std::size_t>& sizes) {
    return std::accumulate(sizes.begin(), sizes.end(), std::size_t{1}, std::multiplies());
}

}  // namespace

Dataset Dataset::of_results(const std::string& kind, const std::string& name,
                            const std::vector<InputFile>& inputs) {
    std::string checksums;
    for (const auto& input : inputs)
        checksums += fmt::format("{}  {}\n", input.sha256, printable(input.path));
    Dataset dataset;
    dataset.attributes = {{"format_version", format_version},
                          {"kind", kind},
                          {"name", name},
                          {"program_version", program_version()},
                          {"input_files", checksums}};
    return dataset;
}

void Dataset::add(Variable variable) {
    ensure(!has(variable.name), "no two variables have one name");
    ensure(length(variable.values) == product(shape(variable.dimensions)), "a variable fits its dimensions");
    variables.push_back(std::move(variable));
}

void Dataset::add_axis(const std::string& name, std::string units, std::string description, Values labels) {
    variables.push_back({name, {name}, std::move(units), std::move(description), std::move(labels)});
}

void Dataset::add_number(const std::string& name, std::string units, std::string description, double value) {
    add({name, {}, std::move(units), std::move(description), std::vector{value}});
}

void Dataset::add_column(const std::string& header, Variable variable) {
    tables.back().columns.push_back({header, variable.name});
    add(std::move(variable));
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
            throw std::out_of_range(name + " does not hold numbers");
        },
        at(name).values);
}

const std::vector<std::string>& Dataset::texts(const std::string& name) const {
    const auto* labels = std::get_if<std::vector<std::string>>(&at(name).values);
    if (labels == nullptr) throw std::out_of_range(name + " does not hold text");
    return *labels;
}

std::string Dataset::attribute_text(const std::string& name) const {
    const auto attribute = attributes.find(name);
    if (attribute == attributes.end()) throw std::out_of_range("there is no attribute " + name);
    return std::visit([](const auto& value) { return fmt::format("{}", value); }, attribute->second);
}

double Dataset::attribute_number(const std::string& name) const {
    const auto attribute = attributes.find(name);
    if (attribute == attributes.end()) throw std::out_of_range("there is no attribute " + name);
    return std::visit(
        [&name]<class Value>(const Value& value) -> double {
            if constexpr (std::is_arithmetic_v<Value>) return static_cast<double>(value);
            throw std::out_of_range(name + " is not a number");
        },
        attribute->second);
}

std::vector<std::size_t> Dataset::shape(const std::vector<std::string>& dimensions) const {
    std::vector<std::size_t> sizes(dimensions.size());
    std::ranges::transform(dimensions, sizes.begin(),
                           [this](const auto& name) { return length(at(name).values); });
    return sizes;
}

std::vector<double> Dataset::slice(const std::string& name, std::size_t index) const {
    const auto values = numbers(name);
    const std::size_t count = shape(at(name).dimensions).at(0);
    if (index >= count) throw std::out_of_range(name + " is too short");
    const auto part = std::span(values).subspan(index * (values.size() / count), values.size() / count);
    return {part.begin(), part.end()};
}

std::vector<double> Dataset::optional_numbers(const std::string& name) const {
    return has(name) ? numbers(name) : std::vector<double>{};
}

std::vector<std::string> Dataset::optional_texts(const std::string& name) const {
    return has(name) ? texts(name) : std::vector<std::string>{};
}

}  // namespace spinwind
