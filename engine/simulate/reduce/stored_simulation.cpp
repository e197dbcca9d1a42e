#include "engine/simulate/reduce/stored_simulation.hpp"

#include <algorithm>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/simulate/reduce/description.hpp"
#include "engine/simulate/scenario/parse.hpp"

namespace spinwind {
namespace {

constexpr const char* stored_source = "the scenario in the result file";

/// Also the sections that this leaves empty.
void remove_keys(SettingsNode& section, const std::string& path, const std::vector<std::string>& keys) {
    section.children.remove_if([&](SettingsNode& child) {
        const std::string own = path_below(path, child.key);
        const bool is_map = child.kind == SettingsNode::Kind::map;
        if (is_map) remove_keys(child, own, keys);
        return std::ranges::count(keys, own) > 0 || (is_map && child.children.empty());
    });
}

}  // namespace

void complete_simulation(Dataset& results) {
    if (results.has("term")) return;
    Settings settings{parse_yaml(results.attribute_text("scenario"), stored_source)};
    Monitor silent;
    WarningKeeper found_again(silent);
    Scenario scenario = parse_scenario(settings, found_again);
    scenario.assumed = gather(split(results.attribute_text("assumed"), ','),
                              [](const std::string& key) { return std::string(trimmed(key)); });
    if (results.shape({"class", "wind_speed"}) !=
        std::vector{scenario.classes.size(), scenario.wind_speeds.size()})
        throw std::out_of_range("the results do not fit their scenario");
    describe_scenario(scenario, results);
    if (!results.has("warning")) found_again.add_to(results);
}

std::string stated_scenario(const std::string& resolved, const std::vector<std::string>& assumed) {
    SettingsNode tree = parse_yaml(resolved, stored_source);
    remove_keys(tree, "", assumed);
    return to_yaml(tree);
}

}  // namespace spinwind
