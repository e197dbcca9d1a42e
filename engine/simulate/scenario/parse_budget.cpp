#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/simulate/scenario/parse.hpp"

namespace spinwind::parsing {
namespace {

/// All keys of an input's long form but those of its size.
void read_distribution(const Setting& setting, BudgetInput& input) {
    input.distribution.shape = static_cast<Shape>(setting["distribution"].choice());
    if (input.distribution.shape == Shape::student_t) {
        input.distribution.degrees_of_freedom = setting["degrees_of_freedom"].number();
    } else if (setting.has("degrees_of_freedom")) {
        setting["degrees_of_freedom"].fail(
            "applies only to distribution: student_t. Remove it, or choose that distribution.");
    }
    if (input.kind.sensors() == 1) return;
    input.correlation = setting["correlation"].number();
}

BudgetInput read_input(const Setting& setting, const TermKind& kind, TunnelUncertainty& tunnel) {
    BudgetInput input{kind, 0, {kind.distribution}, kind.correlation, setting.where()};
    if (setting.is_map()) read_distribution(setting, input);
    if (kind.name == wind_tunnel_term) {
        tunnel = {setting["offset_m_s"].number(), setting["slope"].number(),
                  radians(setting["path_angle_deg"].number())};
        input.u = tunnel.offset == 0 && tunnel.slope == 0 && tunnel.path_angle == 0 ? 0 : 1;
    } else if (!setting.is_map()) {
        input.u = setting.number() * kind.unit.in_si;
    } else {
        const auto& single = setting.replaced_value();
        input.u = (single.empty() ? setting["u"] : setting.value_or("u", single)).number() * kind.unit.in_si;
    }
    return input;
}

/// The name heads a column of budget.csv, and must not be taken for another.
std::string read_extra_name(const Setting& setting, const std::vector<BudgetInput>& inputs) {
    std::string name = setting.heading();
    std::vector<std::string> taken{"wind_speed_m_s", "u_uhor", operational_term};
    for (const TermKind& kind : term_kinds()) taken.push_back(kind.name);
    for (const BudgetInput& input : inputs) taken.push_back(input.kind.name);
    for (const auto& [input, sensor] : simulated_terms(inputs))
        taken.push_back(variable_ending(input->kind, sensor));
    for (const auto& other : taken) {
        if (lowercase(identifier(other)) == lowercase(identifier(name)))
            setting.fail(fmt::format("is {}, but the budget has {} already. Choose another name.",
                                     in_quotes(name), in_quotes(other)));
    }
    return name;
}

void read_extra_terms(const Setting& budget, std::vector<BudgetInput>& inputs) {
    if (!budget.has("extra")) return;
    std::size_t stream = first_extra_stream;
    for (const auto& extra : budget["extra"].items()) {
        const std::string name = read_extra_name(extra["name"], inputs);
        if (extra.has("percent") == extra.has("m_s"))
            extra.fail(fmt::format("must give the size of {} in exactly one way. Use either percent or m_s.",
                                   in_quotes(name)));
        const bool is_share = extra.has("percent");
        const char* size_key = is_share ? "percent" : "m_s";
        const TermKind kind{.name = name,
                            .label = name,
                            .key = "",
                            .unit = is_share ? term_unit::percent_of_speed : term_unit::m_s,
                            .largest = extra.declaration(size_key).form.limits.high,
                            .default_value = "",
                            .default_source = "",
                            .stream = stream++,
                            .absorbed = extra["absorbed"].flag() ? Absorbed::on_its_turbine : Absorbed::never,
                            .is_users_own = true};
        BudgetInput input{kind, extra[size_key].number() * kind.unit.in_si, {}, 0, extra.where()};
        read_distribution(extra, input);
        inputs.push_back(std::move(input));
    }
}

/// Leaves the key as a map, or takes it out.
bool simulates_default_constants(const Setting& budget) {
    if (!budget.has("default_constants")) return false;
    const auto given = budget["default_constants"];
    if (given.is_map()) return true;
    if (given.is_empty())
        given.warn(
            "has no effect when it is empty. Set it to true to simulate the term for k1 = k_alpha = 1.");
    const bool is_wanted = !given.is_empty() && given.flag();
    budget.remove("default_constants");
    return is_wanted;
}

/// A given size gives way to the simulated one, but its distribution holds.
BudgetInput read_simulated_default_constants(const Setting& budget, const TermKind& kind,
                                             Scenario& scenario) {
    const auto box = budget.value_or("default_constants", "{}");
    scenario.budget.default_constants = {box["k1"].number(), box["k_alpha"].number(),
                                         scenario.instrument.constants.tilt};
    BudgetInput input{kind, 0, {kind.distribution}, kind.correlation, box.where()};
    if (const auto inputs = budget["inputs"]; inputs.has(kind.key)) {
        input = read_input(inputs[kind.key], kind, scenario.instrument.tunnel);
        if (input.u > 0)
            inputs[kind.key].warn("is not used, because budget.default_constants simulates that term.");
    }
    input.u = 0;
    input.is_late = true;
    return input;
}

void read_target(const Setting& budget, Scenario& scenario) {
    if (!budget.has("target_percent")) return budget.ignore("target_at_m_s", "without budget.target_percent");
    const auto& simulated = scenario.wind_speeds;
    auto& target = scenario.budget.target.emplace(
        UncertaintyTarget{budget["target_percent"].number() / 100, indices(simulated.size())});
    if (!budget.has("target_at_m_s")) return;
    std::set<std::size_t> speeds;
    for (const auto& item : budget["target_at_m_s"].items()) {
        const auto found = std::ranges::find(simulated, item.number());
        if (found == simulated.end())
            item.fail(
                fmt::format("has {}, which is not simulated. Add it to wind_speeds_m_s.", item.number()));
        speeds.insert(found - simulated.begin());
    }
    target.speeds.assign(speeds.begin(), speeds.end());
}

}  // namespace

void read_budget(const Setting& root, Scenario& scenario) {
    const auto budget = root["budget"];
    const auto reference = budget["reference"];
    scenario.budget.reference = {reference["turbulence_intensity"].number(),
                                 radians(reference["inclination_deg"].number()),
                                 radians(reference["yaw_deg"].number())};
    const auto inputs = budget["inputs"];
    for (const TermKind& kind : term_kinds()) {
        if (kind.name == default_constants_term && simulates_default_constants(budget)) {
            scenario.budget.inputs.push_back(read_simulated_default_constants(budget, kind, scenario));
        } else if (inputs.has(kind.key) || !kind.default_value.empty()) {
            scenario.budget.inputs.push_back(read_input(inputs[kind.key], kind, scenario.instrument.tunnel));
        }
    }
    read_extra_terms(budget, scenario.budget.inputs);
    read_target(budget, scenario);
}

}  // namespace spinwind::parsing
