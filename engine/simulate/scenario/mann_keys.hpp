#pragma once

#include <optional>
#include <spinwind/mann.hpp>
#include <string>

#include "engine/io/boxes/plane_order.hpp"
#include "engine/io/yaml/keys.hpp"
#include "engine/io/yaml/setting.hpp"

namespace spinwind {

/// The settings of `mann generate`, `mann inspect` and `mann fit`. docs/mann.md describes them.
[[nodiscard]] const KeyTable& generation_keys();
[[nodiscard]] const KeyTable& inspection_keys();
[[nodiscard]] const KeyTable& fit_keys();

/// The keys that the settings do not give keep their values from `model`.
[[nodiscard]] mann::Model read_model(const Setting& root, mann::Model model);

/// The key "tool", if it is given.
[[nodiscard]] std::optional<LoadTool> read_tool(const Setting& root);

/// From the keys points and spacing_m.
[[nodiscard]] mann::Grid read_grid(const Setting& section);

/// Declares those two keys in a section.
void declare_grid(const std::string& section, const KeyDefault& absent, KeyTable& table);

}  // namespace spinwind
