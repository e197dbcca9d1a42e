#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/limits.hpp"
#include "engine/core/settings.hpp"
#include "engine/io/yaml/keys.hpp"

namespace spinwind {

/// A view of one value of some settings, checked against the declaration of its key. Whatever does not fit is
/// an InputError with file, line, key and remedy. Reading resolves the settings: defaults are written into
/// them, and numbers and paths are spelled out in full.
class Setting {
public:
    /// The root. The settings, the keys and the monitor must outlive it and all that comes from it.
    Setting(Settings& settings, const KeyTable& keys, Monitor& monitor);

    [[nodiscard]] bool has(std::string_view key) const { return is_map() && node_->find(key) != nullptr; }

    /// The value at `key`, or its declared default. With neither it is an error. A section's keys are
    /// checked.
    [[nodiscard]] Setting operator[](std::string_view key) const;

    /// For a default that depends on other keys. `fallback` is YAML.
    [[nodiscard]] Setting value_or(std::string_view key, const std::string& fallback) const;

    /// The number at `key`, or NaN if it is not given.
    [[nodiscard]] double number_if_given(std::string_view key) const;

    /// For a key that other keys make necessary.
    void require(std::string_view key) const { static_cast<void>((*this)[key]); }

    /// Checks that this is a map, with no other keys than these. For keys that depend on others.
    const Setting& with_keys(const std::vector<std::string>& keys) const;  // NOLINT(modernize-use-nodiscard)

    [[nodiscard]] const Key& declaration(std::string_view key) const;
    [[nodiscard]] std::vector<std::string> declared_keys() const;

    /// Warns if `key` is given a value. `reason` is as in "with a lidar".
    void warn_if_given(std::string_view key, std::string_view reason) const;

    /// Takes a key that has no effect out of the settings, with a warning.
    void ignore(std::string_view key, std::string_view reason) const;
    void remove(std::string_view key) const;

    [[nodiscard]] bool is_map() const { return node_->kind == SettingsNode::Kind::map; }
    [[nodiscard]] bool is_empty() const { return node_->kind == SettingsNode::Kind::empty; }
    [[nodiscard]] bool is_list() const { return node_->kind == SettingsNode::Kind::list; }

    /// Of a map that an override made out of a single value: that value.
    [[nodiscard]] const std::string& replaced_value() const { return node_->text; }

    [[nodiscard]] double number() const;
    [[nodiscard]] std::uint64_t integer() const;
    [[nodiscard]] bool flag() const;
    [[nodiscard]] std::string text() const;

    /// A text that can head a column: one short line, without the spaces around it.
    [[nodiscard]] std::string heading() const;

    /// The index of the choice, which may be in any letter case, and its declared spelling.
    [[nodiscard]] std::size_t choice() const { return choice(key_->form.choices); }
    [[nodiscard]] const std::string& word() const { return key_->form.choices[choice()]; }

    /// For limits and choices that depend on other keys.
    [[nodiscard]] double number(Limits limits) const;
    [[nodiscard]] std::size_t choice(const std::vector<std::string>& choices) const;

    /// A path, relative to the settings' folder unless it is absolute.
    [[nodiscard]] std::filesystem::path path() const;

    /// A table in memory, or the file at a path.
    [[nodiscard]] Columns table() const;

    /// The same for a path that may hold the patterns *, ? and [0-9], in the order of the files' names.
    [[nodiscard]] std::vector<Columns> tables() const;

    /// Results in memory. Null if the value is a path.
    [[nodiscard]] const std::shared_ptr<const Dataset>& results() const { return node_->results; }

    /// A list's items. One value alone counts as a list of one, where the key allows that.
    [[nodiscard]] std::vector<Setting> items() const;

    /// The values of a map whose keys are data, or of a list, unchecked.
    [[nodiscard]] std::vector<Setting> entries() const;
    [[nodiscard]] const std::string& key() const { return node_->key; }
    [[nodiscard]] double key_as_number() const;

    /// Both are of the form "file:line: key.path <complaint>". The first throws an InputError.
    [[noreturn]] void fail(const std::string& complaint) const;
    void warn(const std::string& complaint) const;

    [[nodiscard]] const Location& where() const { return node_->where; }
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] Monitor& monitor() const;

    /// The keys that have taken an assumed default so far. A section stands for the keys in it.
    [[nodiscard]] const std::vector<std::string>& assumed_keys() const;

private:
    struct Reading;

    [[nodiscard]] Setting child(SettingsNode& node) const;
    [[nodiscard]] const std::string& scalar(std::string_view expected) const;
    [[noreturn]] void fail_as(std::string_view expected,
                              std::string_view remedy = "Correct the value.") const;

    std::shared_ptr<Reading> reading_;
    SettingsNode* node_;
    const Key* key_;
    std::string name_;
};

}  // namespace spinwind
