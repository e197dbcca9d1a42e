#include "engine/simulate/reduce/stored_budget.hpp"

#include <fmt/format.h>

#include "engine/simulate/scenario/parse.hpp"
#include "engine/uncertainty/budget.hpp"

namespace spinwind {
namespace {

std::string input_text(const Scenario& scenario, std::size_t input) {
    const InputKind& kind = input_kinds[input];
    const auto& tunnel = scenario.instrument.tunnel;
    if (input == wind_tunnel_input)
        return fmt::format("{:.2g} m/s + {:.2g} %; {:.2g}°", tunnel.offset, 100 * tunnel.slope,
                           degrees(tunnel.path_angle));
    const char* unit = kind.key.ends_with("_m_s") ? " m/s" : " m";
    if (kind.key.ends_with("_deg")) unit = "°";
    if (kind.key.ends_with("_percent")) unit = kind.per_wind_speed ? " % of U" : " %";
    return fmt::format("{:.2g}{}", scenario.budget.inputs[input].u / kind.unit, unit);
}

StoredTerm term_of(const Dataset& results, const Scenario& scenario, const std::string& budget,
                   std::size_t input) {
    const InputKind& kind = input_kinds[input];
    const UncertainInput& stated = scenario.budget.inputs[input];
    StoredTerm term{std::string(kind.name),
                    std::string(kind.description),
                    input_text(scenario, input),
                    shape_names()[static_cast<std::size_t>(stated.distribution.shape)],
                    {}};
    if (stated.distribution.shape == Shape::student_t)
        term.distribution = fmt::format("t, {:g} degrees of freedom", stated.distribution.degrees_of_freedom);
    if (kind.values() > 1) term.description += fmt::format(" (3 sensors, r = {:g})", stated.correlation);
    const auto assumed = results.attribute_text("assumed") + ",";
    const auto key = fmt::format("budget.inputs.{}", kind.key);
    if (assumed.find(key + ",") != std::string::npos || assumed.find(key + ".") != std::string::npos)
        term.input += " (assumed)";

    std::vector<std::vector<double>> sensors;
    for (std::size_t sensor = 1; sensor <= kind.values(); ++sensor)
        sensors.push_back(results.numbers(fmt::format(
            "{}_{}{}", budget, kind.name, input == wind_tunnel_input ? fmt::format("_{}", sensor) : "")));
    for (std::size_t speed = 0; speed < sensors.front().size(); ++speed) {
        std::vector<double> values(sensors.size());
        std::ranges::transform(sensors, values.begin(),
                               [speed](const auto& by_speed) { return by_speed.at(speed); });
        const double size = std::sqrt(correlated_variance(values, stated.correlation));
        term.contributions.push_back(
            size > 1e-6 * std::abs(values.front()) ? size : 0);  // sensors that cancel leave rounding
    }
    return term;
}

/// Also the sections that this leaves empty. `keys` has a comma on either side of each.
void remove_keys(YamlNode& section, const std::string& prefix, const std::string& keys) {
    section.children.remove_if([&](YamlNode& child) {
        if (child.kind == YamlNode::Kind::map) remove_keys(child, prefix + child.key + ".", keys);
        return keys.find(", " + prefix + child.key + ",") != std::string::npos ||
               (child.kind == YamlNode::Kind::map && child.children.empty());
    });
}

}  // namespace

Scenario stored_scenario(const Dataset& results) {
    YamlNode tree = parse_yaml(results.attribute_text("scenario"), "the scenario in the result file");
    return parse_scenario(tree, {});
}

std::string stated_scenario(const std::string& resolved, std::string_view assumed) {
    YamlNode tree = parse_yaml(resolved, "the scenario in the result file");
    remove_keys(tree, "", fmt::format(", {},", assumed));
    return to_yaml(tree);
}

std::vector<StoredTerm> stored_budget(const Dataset& results, const std::string& budget) {
    const Scenario scenario = stored_scenario(results);
    const bool of_speed = budget == "budget";
    std::vector<StoredTerm> terms;
    for (std::size_t input = 0; input < (of_speed ? input_kinds.size() : simulated_inputs); ++input)
        terms.push_back(term_of(results, scenario, budget, input));
    terms.insert(terms.begin() + simulated_inputs,
                 {"operational", "operating conditions", "class " + results.attribute_text("budget_class"),
                  "rectangular", results.numbers(budget + "_operational")});
    return terms;
}

}  // namespace spinwind
