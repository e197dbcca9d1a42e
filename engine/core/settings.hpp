#pragma once

#include <list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/dataset.hpp"
#include "engine/core/error.hpp"

namespace spinwind {

struct Dataset;

/// A value that knows where it was written. Unlike yaml-cpp's nodes it has no duplicate keys or cycles.
struct SettingsNode {
    enum class Kind { empty, scalar, list, map };

    Kind kind = Kind::empty;
    std::string key;  ///< In its parent, if that is a map.
    std::string text;
    bool is_text = false;  ///< A scalar that was quoted or read as text, and is written in quotes.
    bool is_path = false;
    std::list<SettingsNode> children;  ///< A list, so that pointers stay valid as defaults are added.
    Location where;

    /// A scalar may hold one of these in place of the path of its file.
    std::optional<Columns> table;
    std::shared_ptr<const Dataset> results;

    [[nodiscard]] SettingsNode* find(std::string_view child_key);
    /// The value at "key.path" below this one, as `Settings::at` reaches it. Null if it is not there.
    [[nodiscard]] SettingsNode* find_path(std::string_view path);
};

/// What a user asks for: the keys of a YAML file, of a command line, or of a program. Nothing is checked yet.
struct Settings {
    SettingsNode tree;
    std::string folder{};  ///< From which relative paths start.

    std::string file{};  ///< That they were read from, if any.

    /// Without any key. `source` names them in messages.
    [[nodiscard]] static Settings from(const std::string& source);

    /// The value at "key.path", which is added if it is not there. A list's item is reached by its own key
    /// "name". Errors in what is added will name `where`. Throws InputError if the path leads into another
    /// list.
    SettingsNode& at(const std::string& path, const Location& where);

    /// These replace the value at "key.path".
    void assign(const std::string& path, SettingsNode value);
    Settings& set(const std::string& path, const std::string& word);
    Settings& set(const std::string& path, double number);
    Settings& set_list(const std::string& path, const std::vector<std::string>& words);
    Settings& set_table(const std::string& path, Columns table);
    Settings& set_results(const std::string& path, std::shared_ptr<const Dataset> results);
};

inline constexpr std::size_t max_settings_depth = 16;

/// Makes errors in the node and in all below it name `where`.
void relocate(SettingsNode& node, const Location& where);

}  // namespace spinwind
