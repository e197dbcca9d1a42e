#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "engine/io/yaml/yaml_tree.hpp"

namespace spinwind {

/// The values that a number may have, ends included.
struct Limits {
    double low, high;
};

/// A checked view of one YAML value. Whatever does not fit is an InputError with file, line, key and remedy.
/// Reading resolves the tree: defaults are written into it, and numbers and paths are spelled out in full.
class Setting {
public:
    /// `title` names the root in messages, as in "the scenario".
    Setting(YamlNode& root, std::string title) : node_(&root), name_(std::move(title)) {}

    /// Checks that this is a map, with no other keys than these.
    const Setting& with_keys(const std::vector<std::string>& keys) const;  // NOLINT(modernize-use-nodiscard)

    [[nodiscard]] bool has(std::string_view key) const { return is_map() && node_->find(key) != nullptr; }
    [[nodiscard]] Setting required(std::string_view key) const;
    /// The value at `key`, which becomes `fallback`, written in YAML, if it is not there.
    [[nodiscard]] Setting optional(std::string_view key, const std::string& fallback) const;
    /// A map that may be left out, checked to have no other keys than these.
    [[nodiscard]] Setting section(std::string_view key, const std::vector<std::string>& keys) const;
    void remove(std::string_view key) const;

    [[nodiscard]] bool is_map() const { return node_->kind == YamlNode::Kind::map; }
    [[nodiscard]] bool is_empty() const { return node_->kind == YamlNode::Kind::empty; }
    /// Of a map that an override made out of a single value: that value.
    [[nodiscard]] const std::string& replaced_value() const { return node_->text; }
    [[nodiscard]] bool is_list() const { return node_->kind == YamlNode::Kind::list; }

    [[nodiscard]] double number(Limits limits) const;
    [[nodiscard]] std::uint64_t integer(std::uint64_t low, std::uint64_t high) const;
    [[nodiscard]] bool flag() const;
    [[nodiscard]] std::string text() const;
    /// The index of the choice, in any letter case.
    [[nodiscard]] std::size_t choice(const std::vector<std::string>& choices) const;
    /// A path, relative to `folder` unless it is absolute.
    [[nodiscard]] std::filesystem::path path(const std::filesystem::path& folder) const;
    /// The files that a path names, in the order of their names. It may hold the patterns *, ? and [0-9].
    [[nodiscard]] std::vector<std::filesystem::path> paths(const std::filesystem::path& folder) const;
    /// A list's items. One value alone counts as a list of one.
    [[nodiscard]] std::vector<Setting> items(std::size_t fewest, std::size_t most) const;
    /// The values of a map whose keys are data.
    [[nodiscard]] std::vector<Setting> entries() const;
    [[nodiscard]] const std::string& key() const { return node_->key; }
    [[nodiscard]] double key_as_number(Limits limits) const;

    /// Throws an InputError of the form "file:line: key.path <complaint>".
    [[noreturn]] void fail(const std::string& complaint) const;

    [[nodiscard]] const Location& where() const { return node_->where; }
    [[nodiscard]] const std::string& name() const { return name_; }

private:
    [[nodiscard]] Setting child(YamlNode& node) const;
    [[nodiscard]] const std::string& scalar(std::string_view expected) const;
    [[noreturn]] void fail_as(std::string_view expected,
                              std::string_view remedy = "Correct the value.") const;

    YamlNode* node_;
    std::string name_;
    bool is_root_ = true;
};

}  // namespace spinwind
