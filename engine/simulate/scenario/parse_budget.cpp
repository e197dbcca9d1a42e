#include <fmt/format.h>

#include <algorithm>

#include "engine/simulate/scenario/parse.hpp"

namespace spinwind::parsing {
namespace {

constexpr Limits intensity_limits{0, 1};
constexpr Limits inclination_limits{-60, 60};
constexpr Limits yaw_limits{-180, 180};

Range read_range(const Setting& setting, Limits limits, double unit) {
    const auto ends = setting.items(2, 2);
    const Range range{ends[0].number(limits) * unit, ends[1].number(limits) * unit};
    if (range.low > range.high) setting.fail("runs from high to low. Give the lower end first.");
    return range;
}

/// The place of the class that `setting` names in the scenario's classes, to which it is added if it is new.
std::size_t find_class(const Setting& setting, const Setting& classification, Scenario& scenario) {
    const std::vector<std::string> names{"A", "B", "C", "D", "S"};
    const auto& name = names[setting.choice(names)];
    const auto known = std::ranges::find(scenario.classes, name, &OperatingClass::name);
    if (known != scenario.classes.end()) return known - scenario.classes.begin();
    if (name == "S") {
        const auto site =
            classification.required("S").with_keys({"turbulence_intensity", "inclination_deg", "yaw_deg"});
        scenario.classes.push_back(
            {name,
             {read_range(site.required("turbulence_intensity"), intensity_limits, 1), 0,
              read_range(site.required("inclination_deg"), inclination_limits, radians(1)),
              read_range(site.required("yaw_deg"), yaw_limits, radians(1))}});
    } else {
        scenario.classes.push_back(standard_class(name));
    }
    return scenario.classes.size() - 1;
}

void read_levels(const Setting& classification, Scenario& scenario) {
    const auto levels = classification.section("levels", {"turbulence", "inclination", "yaw"});
    const auto read = [&](const char* key, const char* fallback, Range ClassRanges::*range) {
        const auto setting = levels.optional(key, fallback);
        const std::size_t count = setting.integer(1, 201);
        for (const auto& [name, ranges] : scenario.classes) {
            if (count == 1 && (ranges.*range).low != (ranges.*range).high) {
                setting.fail(fmt::format(
                    "is 1, which cannot hold both ends of class {}'s range. Use 2 or more.", name));
            }
        }
        return count;
    };
    scenario.levels = {read("turbulence", "4", &ClassRanges::turbulence_intensity),
                       read("inclination", "7", &ClassRanges::inclination),
                       read("yaw", "5", &ClassRanges::yaw)};
}

/// Checks the keys of an input's map, and reads all but those of its size.
void read_distribution(const Setting& setting, std::vector<std::string> keys, const InputKind& kind,
                       UncertainInput& input) {
    keys.insert(keys.end(), {"distribution", "degrees_of_freedom"});
    if (kind.values() > 1) keys.emplace_back("correlation");
    setting.with_keys(keys);
    input.distribution.shape =
        static_cast<Shape>(setting.optional("distribution", "normal").choice(shape_names()));
    if (input.distribution.shape == Shape::student_t) {
        input.distribution.degrees_of_freedom = setting.required("degrees_of_freedom").number({3, 1e6});
    } else if (setting.has("degrees_of_freedom")) {
        setting.required("degrees_of_freedom")
            .fail("belongs to distribution: student_t. Remove it, or choose that.");
    }
    if (kind.values() > 1) {
        const auto correlation = setting.optional("correlation", fmt::format("{}", input.correlation));
        input.correlation = correlation.number({-1, 1});
        if (input.correlation < -0.5) {
            correlation.fail(
                "is impossible: three sensors cannot all be correlated below -0.5. Use a value from -0.5 to "
                "1.");
        }
    }
}

void read_tunnel(const Setting& inputs, Scenario& scenario) {
    const auto setting = assumable(inputs, "wind_tunnel", "{}", scenario);
    auto& input = scenario.budget.inputs[wind_tunnel_input];
    input = {1, {}, 1, setting.where()};  // one tunnel calibrates all three sensors
    read_distribution(setting, {"offset_m_s", "slope", "path_angle_deg"}, input_kinds[wind_tunnel_input],
                      input);
    // The defaults are those of Demurtas, Pedersen and Wagner (2017, section 9.1).
    auto& tunnel = scenario.instrument.tunnel;
    tunnel = {assumable(setting, "offset_m_s", "0.000855", scenario).number({0, 1}),
              assumable(setting, "slope", "0.00224", scenario).number({0, 0.2}),
              radians(assumable(setting, "path_angle_deg", "0.2", scenario).number({0, 10}))};
    if (tunnel.offset == 0 && tunnel.slope == 0 && tunnel.path_angle == 0) input.u = 0;
}

void read_inputs(const Setting& budget, Scenario& scenario) {
    std::vector<std::string> keys;
    keys.reserve(input_kinds.size());
    for (const auto& kind : input_kinds) keys.emplace_back(kind.key);
    const auto inputs = budget.section("inputs", keys);
    read_tunnel(inputs, scenario);
    for (std::size_t i = wind_tunnel_input + 1; i < input_kinds.size(); ++i) {
        const auto& kind = input_kinds[i];
        const auto setting = assumable(inputs, kind.key, fmt::format("{}", kind.fallback), scenario);
        auto& input = scenario.budget.inputs[i];
        input.where = setting.where();
        if (setting.is_map() && !setting.replaced_value().empty())
            static_cast<void>(setting.optional("u", setting.replaced_value()));
        if (setting.is_map()) read_distribution(setting, {"u"}, kind, input);
        input.u = (setting.is_map() ? setting.required("u") : setting).number({0, kind.largest}) * kind.unit;
    }
}

}  // namespace

void read_classes_and_budget(const Setting& root, Scenario& scenario) {
    const auto classification = root.section("classification", {"classes", "levels", "S"});
    for (const auto& item :
         classification.optional("classes", classification.has("S") ? "[A, B, S]" : "[A, B]").items(1, 5)) {
        const std::size_t known = scenario.classes.size();
        if (find_class(item, classification, scenario) < known)
            item.fail("names a class twice. Remove one of them.");
    }
    const auto budget = root.section("budget", {"class", "reference", "inputs"});
    scenario.budget.operating_class =
        find_class(budget.optional("class", scenario.classes.front().name), classification, scenario);
    if (std::ranges::count(scenario.classes, "S", &OperatingClass::name) == 0) {
        ignore(classification, "S", "unless S is among the classes", scenario);
    }
    read_levels(classification, scenario);

    const auto reference = assumable(budget, "reference", "{}", scenario)
                               .with_keys({"turbulence_intensity", "inclination_deg", "yaw_deg"});
    scenario.budget.reference = {
        assumable(reference, "turbulence_intensity", "0.1", scenario).number(intensity_limits),
        radians(assumable(reference, "inclination_deg", "0", scenario).number(inclination_limits)),
        radians(assumable(reference, "yaw_deg", "0", scenario).number(yaw_limits))};
    read_inputs(budget, scenario);
}

}  // namespace spinwind::parsing
