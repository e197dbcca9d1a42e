#include "python/extension/datasets.hpp"

#include <memory>

namespace spinwind::python {
namespace {

/// The memory belongs to a dataset that only Python can reach, so Python may write to it.
template <class Array>
nb::object array_of(const Array& values, nb::handle owner) {
    using Number = std::remove_const_t<typename Array::value_type>;
    static Number nothing{};  // an empty vector has no address
    Number* first = values.empty() ? &nothing : const_cast<Number*>(values.data());
    return nb::ndarray<nb::numpy, Number>(first, {values.size()}, owner).cast();
}

nb::object array_of(const std::vector<std::string>& texts, nb::handle /*owner*/) {
    return to_python(texts);
}

template <class Number>
nb::object attribute_of(const Number& value, nb::handle owner) {
    return array_of(std::span(&value, 1), owner);
}

nb::object attribute_of(const std::string& text, nb::handle /*owner*/) {
    return to_python(text);
}

nb::tuple table_of(const CsvTable& table) {
    nb::list columns;
    for (const auto& [header, variable] : table.columns)
        columns.append(nb::make_tuple(to_python(header), to_python(variable)));
    return nb::make_tuple(to_python(table.file), to_python(table.dimensions), columns,
                          to_python(table.needed_column));
}

template <class Number>
std::vector<Number> copied(std::span<const Number> values) {
    return {values.begin(), values.end()};
}

Values values_from(nb::handle values) {
    if (nb::isinstance<nb::list>(values)) return texts_from(values);
    if (const auto floats = span_from<float>(values)) return *floats;
    if (const auto doubles = span_from<double>(values)) return copied(*doubles);
    if (const auto integers = span_from<std::int64_t>(values)) return copied(*integers);
    return copied(span_from<std::int8_t>(values).value());
}

Attribute attribute_from(nb::handle value) {
    if (nb::isinstance<nb::str>(value)) return text_from(value);
    if (const auto integer = span_from<std::int64_t>(value)) return integer->front();
    if (const auto natural = span_from<std::uint64_t>(value)) return natural->front();
    return span_from<double>(value).value().front();
}

CsvTable table_from(nb::handle table) {
    CsvTable result;
    result.file = text_from(table[0]);
    result.dimensions = texts_from(table[1]);
    for (const nb::handle column : nb::list(table[2])) {
        const auto names = texts_from(column);
        result.columns.push_back({names.at(0), names.at(1)});
    }
    result.needed_column = text_from(table[3]);
    return result;
}

}  // namespace

nb::tuple to_python(Dataset dataset) {
    nb::list parts;
    for (auto& [folder, part] : dataset.parts)
        parts.append(nb::make_tuple(to_python(folder), to_python(std::move(part))));
    auto kept = std::make_unique<Dataset>(std::move(dataset));
    const nb::capsule owner(kept.get(), [](void* memory) noexcept { delete static_cast<Dataset*>(memory); });
    const Dataset& shared = *kept.release();

    nb::dict attributes;
    for (const auto& attribute : shared.attributes) {
        attributes[to_python(attribute.first)] =
            std::visit([&owner](const auto& value) { return attribute_of(value, owner); }, attribute.second);
    }
    nb::list variables;
    for (const Variable& variable : shared.variables) {
        variables.append(nb::make_tuple(
            to_python(variable.name), to_python(variable.dimensions), to_python(variable.units),
            to_python(variable.description),
            std::visit([&owner](const auto& values) { return array_of(values, owner); }, variable.values)));
    }
    nb::list tables;
    for (const CsvTable& table : shared.tables) tables.append(table_of(table));
    return nb::make_tuple(attributes, variables, tables, parts);
}

Dataset dataset_from(nb::handle contents) {
    Dataset dataset;
    for (const auto [name, value] : nb::cast<nb::dict>(contents[0]))
        dataset.attributes[text_from(name)] = attribute_from(value);
    for (const nb::handle given : nb::list(contents[1])) {
        Variable& variable = dataset.variables.emplace_back();
        variable.name = text_from(given[0]);
        variable.dimensions = texts_from(given[1]);
        variable.units = text_from(given[2]);
        variable.description = text_from(given[3]);
        variable.values = values_from(given[4]);
    }
    for (const nb::handle table : nb::list(contents[2])) dataset.tables.push_back(table_from(table));
    for (const nb::handle part : nb::list(contents[3]))
        dataset.parts.emplace_back(text_from(part[0]), dataset_from(part[1]));
    return dataset;
}

}  // namespace spinwind::python
