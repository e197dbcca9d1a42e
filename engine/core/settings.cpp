#include "engine/core/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

SettingsNode* item_named(SettingsNode& list, const std::string& name) {
    for (auto& item : list.children) {
        if (const SettingsNode* own = item.find("name"); own != nullptr && own->text == name) return &item;
    }
    return nullptr;
}

SettingsNode& replaced(Settings& settings, const std::string& path, SettingsNode::Kind kind) {
    SettingsNode& node = settings.at(path, settings.tree.where);
    SettingsNode fresh;
    fresh.kind = kind;
    fresh.key = node.key;
    fresh.where = {settings.tree.where.source};
    return node = std::move(fresh);
}

}  // namespace

SettingsNode* SettingsNode::find(std::string_view child_key) {
    const auto child = std::ranges::find(children, child_key, &SettingsNode::key);
    return child == children.end() ? nullptr : &*child;
}

SettingsNode* SettingsNode::find_path(std::string_view path) {
    SettingsNode* node = this;
    for (const std::string& step : split(path, '.')) {
        node = node->kind == Kind::list ? item_named(*node, step) : node->find(step);
        if (node == nullptr) break;
    }
    return node;
}

void relocate(SettingsNode& node, const Location& where) {
    node.where = where;
    for (auto& child : node.children) relocate(child, where);
}

Settings Settings::from(const std::string& source) {
    Settings settings;
    settings.tree.where = {source};
    return settings;
}

SettingsNode& Settings::at(const std::string& path, const Location& where) {
    using Kind = SettingsNode::Kind;
    SettingsNode* node = &tree;
    std::size_t depth = 0;
    for (const std::string& key : split(path, '.')) {
        if (SettingsNode* item = node->kind == Kind::list ? item_named(*node, key) : nullptr) {
            node = item;
            continue;
        }
        if (node->kind == Kind::list || ++depth > max_settings_depth)
            throw InputError(where, in_quotes(node->key) +
                                        " has no keys that can be set one by one. Set its whole value.");
        if (node->kind == Kind::scalar) node->where = where;
        node->kind = Kind::map;
        if (node->find(key) == nullptr) {
            node->children.emplace_back().key = key;
            node->children.back().where = where;
        }
        node = node->find(key);
    }
    return *node;
}

void Settings::assign(const std::string& path, SettingsNode value) {
    SettingsNode& node = at(path, value.where);
    value.key = node.key;
    node = std::move(value);
}

Settings& Settings::set(const std::string& path, const std::string& word) {
    replaced(*this, path, SettingsNode::Kind::scalar).text = word;
    return *this;
}

Settings& Settings::set(const std::string& path, double number) {
    return set(path, fmt::format("{}", number));
}

Settings& Settings::set_list(const std::string& path, const std::vector<std::string>& words) {
    SettingsNode& list = replaced(*this, path, SettingsNode::Kind::list);
    for (const auto& word : words) {
        SettingsNode& item = list.children.emplace_back();
        item.kind = SettingsNode::Kind::scalar;
        item.text = word;
        item.where = list.where;
    }
    return *this;
}

Settings& Settings::set_table(const std::string& path, Columns table) {
    SettingsNode& node = replaced(*this, path, SettingsNode::Kind::scalar);
    node.text = table.source;
    node.table = std::move(table);
    return *this;
}

Settings& Settings::set_results(const std::string& path, std::shared_ptr<const Dataset> results) {
    SettingsNode& node = replaced(*this, path, SettingsNode::Kind::scalar);
    node.text = "results in memory";
    node.results = std::move(results);
    return *this;
}

}  // namespace spinwind
