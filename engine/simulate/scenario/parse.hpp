#pragma once

#include <filesystem>

#include "engine/io/yaml/setting.hpp"
#include "engine/simulate/scenario/scenario.hpp"

namespace spinwind {

inline constexpr std::size_t max_realisations = 1'000'000;

/// Checks and resolves the tree, without opening the files that it names; those are relative to `folder`.
/// Throws InputError.
[[nodiscard]] Scenario parse_scenario(YamlNode& tree, const std::filesystem::path& folder);

/// The parts of `parse_scenario`, in the order that they run.
namespace parsing {

void read_instrument(const Setting& root, const std::filesystem::path& folder, Scenario& scenario);
void read_wind(const Setting& root, const std::filesystem::path& folder, Scenario& scenario);
void read_classes_and_budget(const Setting& root, Scenario& scenario);
void read_monte_carlo(const Setting& root, Scenario& scenario);

/// As `Setting::optional`, and lists the key as assumed if it takes the default.
[[nodiscard]] Setting assumable(const Setting& parent, std::string_view key, const std::string& fallback,
                                Scenario& scenario);

/// Takes a key that has no effect out of the resolved scenario, with a warning.
void ignore(const Setting& parent, std::string_view key, std::string_view reason, Scenario& scenario);

}  // namespace parsing
}  // namespace spinwind
