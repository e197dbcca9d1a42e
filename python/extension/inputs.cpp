#include "python/extension/inputs.hpp"

#include "engine/io/yaml/yaml_tree.hpp"
#include "python/extension/datasets.hpp"

namespace spinwind::python {
namespace {

/// From a `TableColumn`.
Columns::InMemory column_from(nb::handle given) {
    Columns::InMemory column;
    column.name = text_from(given.attr("name"));
    column.units = text_from(given.attr("units"));
    const nb::object values = given.attr("values");
    if (const nb::object is_utc = given.attr("is_utc"); !is_utc.is_none()) {
        column.values = Columns::Times{span_from<std::int64_t>(values).value(), nb::cast<bool>(is_utc)};
    } else if (nb::isinstance<nb::list>(values)) {
        column.values = texts_from(values);
    } else if (const auto doubles = span_from<double>(values)) {
        column.values = *doubles;
    } else if (const auto floats = span_from<float>(values)) {
        column.values = *floats;
    } else {
        column.values = span_from<std::int64_t>(values).value();
    }
    return column;
}

/// From a `Value`, whose depth Python has checked.
SettingsNode node_from(nb::handle value) {
    using Kind = SettingsNode::Kind;
    SettingsNode node;
    if (value.is_none()) return node;
    node.kind = Kind::scalar;
    if (nb::isinstance<nb::dict>(value)) {
        node.kind = Kind::map;
        for (const auto [key, child] : nb::borrow<nb::dict>(value))
            node.children.emplace_back(node_from(child)).key = text_from(key);
    } else if (nb::isinstance<nb::list>(value)) {
        node.kind = Kind::list;
        for (const nb::handle item : value) node.children.push_back(node_from(item));
    } else if (nb::isinstance<nb::str>(value)) {
        node.text = text_from(value);
    } else if (nb::hasattr(value, "contents")) {
        node.text = text_from(value.attr("source"));
        node.results = std::make_shared<const Dataset>(dataset_from(value.attr("contents")));
    } else {
        node.table = columns_from(value);
        node.text = node.table->source;
    }
    return node;
}

}  // namespace

Columns columns_from(nb::handle table) {
    const std::string source = text_from(table.attr("source"));
    const nb::object given = table.attr("columns");
    if (given.is_none()) return Columns::of_file(source);
    std::vector<Columns::InMemory> columns;
    for (const nb::handle column : given) columns.push_back(column_from(column));
    Columns in_memory = Columns::in_memory(source, std::move(columns));
    in_memory.time_index = text_from(table.attr("time_index"));
    return in_memory;
}

SettingsRequest::SettingsRequest(nb::handle request)
    : source_(text_from(request.attr("source"))), is_file_(nb::cast<bool>(request.attr("is_file"))) {
    for (const nb::handle given : nb::list(request.attr("assignments"))) {
        Assignment& assignment = assignments_.emplace_back();
        assignment.path = text_from(given.attr("path"));
        assignment.value = node_from(given.attr("value"));
        relocate(assignment.value, {printable(text_from(given.attr("where")))});
    }
}

Settings SettingsRequest::settings() const {
    Settings settings = is_file_ ? read_settings(source_) : Settings::from(source_);
    for (const auto& [path, value] : assignments_) settings.assign(path, value);
    return settings;
}

}  // namespace spinwind::python
