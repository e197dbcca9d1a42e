#include "engine/simulate/scenario/parse.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace spinwind {

Setting parsing::assumable(const Setting& parent, std::string_view key, const std::string& fallback,
                           Scenario& scenario) {
    const bool given = parent.has(key);
    auto setting = parent.optional(key, fallback);
    const bool parent_is_listed = std::ranges::count(scenario.assumed, parent.name()) > 0;
    if (!given && !parent_is_listed) scenario.assumed.push_back(setting.name());
    return setting;
}

void parsing::ignore(const Setting& parent, std::string_view key, std::string_view reason,
                     Scenario& scenario) {
    if (!parent.has(key)) return;
    const auto setting = parent.required(key);
    scenario.warnings.push_back(
        fmt::format("{}: {} has no effect {}.", setting.where().text(), setting.name(), reason));
    parent.remove(key);
}

Scenario parse_scenario(YamlNode& tree, const std::filesystem::path& folder) {
    const Setting root(tree, "the scenario");
    root.with_keys({"name", "seed", "wind_speeds_m_s", "spinner", "turbine", "turbulence", "sampling",
                    "classification", "budget", "monte_carlo"});
    Scenario scenario;
    scenario.name = root.optional("name", "Unnamed scenario").text();
    scenario.seed = root.optional("seed", "1").integer(0, UINT64_MAX);
    parsing::read_instrument(root, folder, scenario);
    parsing::read_wind(root, folder, scenario);
    parsing::read_classes_and_budget(root, scenario);
    parsing::read_monte_carlo(root, scenario);
    return scenario;
}

}  // namespace spinwind
