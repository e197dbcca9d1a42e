#pragma once

#include <cstddef>
#include <filesystem>
#include <list>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/error.hpp"

namespace spinwind {

inline constexpr std::size_t max_yaml_bytes = 1 << 20;
inline constexpr std::size_t max_yaml_depth = 16;
inline constexpr std::size_t max_yaml_aliases = 1000;
inline constexpr std::size_t max_yaml_values = 100'000;  ///< With aliases expanded.

/// A YAML value that knows where it was written. Unlike yaml-cpp's nodes it has no duplicate keys or cycles.
struct YamlNode {
    enum class Kind { empty, scalar, list, map };

    Kind kind = Kind::empty;
    std::string key;  ///< In its parent, if that is a map.
    std::string text;
    bool is_text = false;  ///< A scalar that was quoted or read as text, and is written in quotes.
    bool is_path = false;
    std::list<YamlNode> children;  ///< A list, so that pointers stay valid as defaults are added.
    Location where;

    [[nodiscard]] YamlNode* find(std::string_view child_key);
};

/// Throws InputError for bad syntax, duplicate keys, tabs as indentation, and anything beyond the limits.
[[nodiscard]] YamlNode parse_yaml(const std::string& text, const std::string& source);
[[nodiscard]] YamlNode read_yaml(const std::filesystem::path& file);

/// Applies "key.path=value", where the value is YAML. A list's item is reached by its own key "name".
/// Errors in it will name the option, not the file.
void apply_override(YamlNode& root, const std::string& assignment);

[[nodiscard]] YamlNode read_yaml(const std::filesystem::path& file,
                                 const std::vector<std::string>& overrides);

[[nodiscard]] std::string to_yaml(const YamlNode& root);

/// The same text for trees that differ only in the order of their keys and in their file paths.
[[nodiscard]] std::string canonical_text(const YamlNode& root);

}  // namespace spinwind
