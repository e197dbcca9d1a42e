#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/settings.hpp"

namespace spinwind {

inline constexpr std::size_t max_yaml_bytes = 1 << 20;
inline constexpr std::size_t max_yaml_depth = max_settings_depth;
inline constexpr std::size_t max_yaml_aliases = 1000;
inline constexpr std::size_t max_yaml_values = 100'000;  ///< With aliases expanded.

/// Throws InputError for bad syntax, duplicate keys, tabs as indentation, and anything beyond the limits.
[[nodiscard]] SettingsNode parse_yaml(const std::string& text, const std::string& source);
[[nodiscard]] SettingsNode read_yaml(const std::filesystem::path& file);

/// Applies "key.path=value", where the value is YAML. Errors in it will name the option, not the file.
void apply_override(Settings& settings, const std::string& assignment);

[[nodiscard]] Settings read_settings(const std::filesystem::path& file,
                                     const std::vector<std::string>& overrides = {});

[[nodiscard]] std::string to_yaml(const SettingsNode& root);

/// For people to read, as in "{4: 8.6, 11: 16.1}". Texts get no quotes.
[[nodiscard]] std::string one_line_text(const SettingsNode& root);

/// The same text for trees that differ only in the order of their keys and in their file paths.
[[nodiscard]] std::string canonical_text(const SettingsNode& root);

}  // namespace spinwind
