#include "engine/io/yaml/json_schema.hpp"

#include "engine/io/table/number.hpp"
#include "engine/io/yaml/json.hpp"
#include "engine/io/yaml/yaml_tree.hpp"

namespace spinwind {
namespace {

using Type = ValueForm::Type;

Json key_schema(const KeyTable& table, const Key& key);

Json of_types(const std::vector<std::string>& types) {
    return Json().add("type", types.size() == 1 ? Json{types.front()} : Json::texts(types));
}

Json any_of(const Json::List& forms) {
    return forms.size() == 1 ? forms.front() : Json().add("anyOf", Json{forms});
}

Json object_schema(const KeyTable& table, const std::string& path, bool takes_any_key) {
    Json properties{Json::Object{}};
    std::vector<std::string> required;
    for (const auto& name : table.names_below(path)) {
        const Key& key = *table.find(path_below(path, name));
        properties.add(name, key_schema(table, key));
        if (key.absent.is_required) required.push_back(name);
    }
    Json schema = required.empty() ? of_types({"object", "null"}) : of_types({"object"});
    if (!required.empty()) schema.add("required", Json::texts(required));
    return schema.add("properties", properties).add("additionalProperties", Json{takes_any_key});
}

Json single_schema(const KeyTable& table, const Key& key) {
    const ValueForm& form = key.form;
    Json words = Json().add("enum", Json::texts(form.choices));
    switch (form.type) {
        case Type::number: {
            const Json number =
                of_types({"number"}).add("minimum", form.limits.low).add("maximum", form.limits.high);
            return form.choices.empty() ? number : any_of({number, words});
        }
        case Type::integer:
            return of_types({"integer"}).add("minimum", Json{form.lowest}).add("maximum", Json{form.highest});
        case Type::flag:
            return of_types({"boolean"});
        case Type::text:
            return form.choices.empty() ? of_types({"string", "number", "boolean", "null"}) : words;
        case Type::choice:
            return words;
        case Type::section:
            break;
    }
    return object_schema(table, key.path, form.takes_any_key);
}

Json::List forms_of(const KeyTable& table, const Key& key) {
    const ValueForm& form = key.form;
    const Json single = single_schema(table, key);
    Json::List forms;
    if (form.may_be_single) forms.push_back(single);
    if (form.most > 0) {
        Json list = form.fewest == 0 ? of_types({"array", "null"}) : of_types({"array"});
        list.add("items", single)
            .add("minItems", Json{std::uint64_t{form.fewest}})
            .add("maxItems", Json{std::uint64_t{form.most}});
        forms.push_back(list);
        if (form.may_be_list_of_lists) forms.push_back(of_types({"array"}).add("items", list));
    }
    if (form.type == Type::section) return forms;
    if (form.takes_any_key) {
        Json map = of_types({"object"}).add("additionalProperties", single);
        if (form.has_numbers_as_keys)
            map.add("propertyNames", Json().add("pattern", "^[-+.0-9eE]+$"))
                .add("minProperties", Json{std::uint64_t{1}});
        forms.push_back(map);
    }
    if (!table.names_below(key.path).empty()) forms.push_back(object_schema(table, key.path, false));
    return forms;
}

Json default_json(const SettingsNode& node) {
    if (node.kind == SettingsNode::Kind::scalar) {
        if (node.text == "true" || node.text == "false") return {node.text == "true"};
        const auto number = parse_number(node.text);
        return number ? Json{*number} : Json{node.text};
    }
    const bool is_map = node.kind == SettingsNode::Kind::map;
    Json json = is_map ? Json{Json::Object{}} : Json{Json::List{}};
    for (const auto& child : node.children)
        is_map ? json.add(child.key, default_json(child)) : json.append(default_json(child));
    return json;
}

Json key_schema(const KeyTable& table, const Key& key) {
    const KeyDefault& absent = key.absent;
    std::string description = key.help;
    if (absent.is_assumed) description += " If it is left out, the results mark the default as assumed.";
    if (!absent.source.empty()) description += " Source of the default: " + absent.source + ".";
    Json schema = any_of(forms_of(table, key)).add("description", description);
    if (!absent.yaml.empty() && absent.yaml != "{}")
        schema.add("default", default_json(parse_yaml(absent.yaml, key.path)));
    return schema;
}

}  // namespace

std::string json_schema(const KeyTable& table) {
    Json schema;
    schema.add("$schema", "http://json-schema.org/draft-07/schema#").add("title", "spinwind: " + table.title);
    const Json root = object_schema(table, "", false);
    for (const auto& [name, member] : std::get<Json::Object>(root.value)) schema.add(name, member);
    return json_text(schema);
}

}  // namespace spinwind
