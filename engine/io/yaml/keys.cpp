#include "engine/io/yaml/keys.hpp"

#include <algorithm>

#include "engine/core/error.hpp"

namespace spinwind {
namespace {

std::string_view parent_of(std::string_view path) {
    const auto dot = path.rfind('.');
    return path.substr(0, dot == std::string_view::npos ? 0 : dot);
}

}  // namespace

ValueForm ValueForm::list(std::size_t fewest_items, std::size_t most_items) const {
    ValueForm form = *this;
    form.fewest = fewest_items;
    form.most = most_items;
    form.may_be_single = fewest_items <= 1 && type != Type::section;
    return form;
}

ValueForm ValueForm::or_list_of_lists() const {
    ValueForm form = *this;
    form.may_be_list_of_lists = true;
    return form;
}

ValueForm ValueForm::by_number(Limits of_keys) const {
    ValueForm form = or_by_name();
    form.has_numbers_as_keys = true;
    form.key_limits = of_keys;
    form.may_be_single = false;
    return form;
}

ValueForm ValueForm::or_by_name() const {
    ValueForm form = *this;
    form.takes_any_key = true;
    return form;
}

ValueForm ValueForm::or_single() const {
    ValueForm form = *this;
    form.may_be_single = true;
    return form;
}

ValueForm ValueForm::usually(const std::vector<std::string>& spellings) const {
    ValueForm form = *this;
    form.choices = spellings;
    return form;
}

ValueForm ValueForm::or_word(const std::string& word) const {
    ValueForm form = *this;
    form.choices.push_back(word);
    return form;
}

void KeyTable::add(std::string_view path, const ValueForm& form, const KeyDefault& absent,
                   std::string_view help) {
    ensure(find(path) == nullptr, "a key is declared once");
    ensure(parent_of(path).empty() || find(parent_of(path)) != nullptr, "a key is declared after its parent");
    keys.push_back({std::string(path), form, absent, std::string(help)});
}

const Key* KeyTable::find(std::string_view path) const {
    const auto key = std::ranges::find(keys, path, &Key::path);
    return key == keys.end() ? nullptr : &*key;
}

std::vector<std::string> KeyTable::names_below(std::string_view path) const {
    std::vector<std::string> names;
    for (const Key& key : keys) {
        if (parent_of(key.path) == path) names.push_back(key.path.substr(path.empty() ? 0 : path.size() + 1));
    }
    return names;
}

std::string path_below(std::string_view section, std::string_view name) {
    return std::string(section).append(section.empty() ? "" : ".").append(name);
}

namespace keys {

ValueForm section() {
    return {};
}

ValueForm number(Limits limits) {
    return {.type = ValueForm::Type::number, .limits = limits};
}

ValueForm integer(std::uint64_t lowest, std::uint64_t highest) {
    return {.type = ValueForm::Type::integer, .lowest = lowest, .highest = highest};
}

ValueForm flag() {
    return {.type = ValueForm::Type::flag};
}

ValueForm text() {
    return {.type = ValueForm::Type::text};
}

ValueForm choice(std::initializer_list<const char*> choices) {
    return choice(std::vector<std::string>(choices.begin(), choices.end()));
}

ValueForm choice(const std::vector<std::string>& choices) {
    return {.type = ValueForm::Type::choice, .choices = choices};
}

KeyDefault required() {
    return {.is_required = true};
}

KeyDefault no_default() {
    return {};
}

KeyDefault by_default(std::string_view yaml) {
    return {.yaml = std::string(yaml)};
}

KeyDefault assumed(std::string_view yaml, std::string_view source) {
    return {.yaml = std::string(yaml), .source = std::string(source), .is_assumed = true};
}

}  // namespace keys
}  // namespace spinwind
