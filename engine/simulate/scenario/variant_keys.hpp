#pragma once

#include <list>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/settings.hpp"

namespace spinwind {

/// A key in which a variant differs from its scenario.
struct KeyChange {
    std::string path;
    SettingsNode* value;  ///< Within the `VariantKeys` that hold this.
};

/// The key `sweep` of a scenario, as the changes that make each variant.
struct VariantKeys {
    struct Variant {
        std::string name;
        std::vector<KeyChange> changes;
    };

    /// First the key `sweep` itself, and then the values of its ranges.
    std::list<SettingsNode> nodes;
    bool is_grid = false;  ///< The variants are all combinations, and not a list.
    std::vector<Variant> variants;
    std::vector<std::string> paths;  ///< Of all keys that any variant changes.
};

/// Takes the key `sweep` out of the settings. Nothing if it is absent or empty. It checks the key's form, but
/// not the variants. Throws InputError.
[[nodiscard]] std::optional<VariantKeys> take_variant_keys(Settings& settings, Monitor& monitor);

}  // namespace spinwind
