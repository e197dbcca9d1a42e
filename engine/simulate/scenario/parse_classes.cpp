#include <fmt/format.h>

#include <algorithm>

#include "engine/simulate/scenario/parse.hpp"

namespace spinwind::parsing {
namespace {

Range read_range(const Setting& setting, double unit) {
    const auto ends = setting.items();
    const Range range{ends[0].number() * unit, ends[1].number() * unit};
    if (range.low > range.high) setting.fail("runs from high to low. Give the lower end first.");
    return range;
}

/// The index of the class that `setting` names in the scenario's classes, to which it is added if it is new.
std::size_t find_class(const Setting& setting, const Setting& classification, Scenario& scenario) {
    const std::string& name = setting.word();
    const auto known = std::ranges::find(scenario.classes, name, &OperatingClass::name);
    if (known != scenario.classes.end()) return known - scenario.classes.begin();
    if (name == "S") {
        const auto site = classification["S"];
        scenario.classes.push_back(
            {name,
             {read_range(site["turbulence_intensity"], 1), 0, read_range(site["inclination_deg"], radians(1)),
              read_range(site["yaw_deg"], radians(1))}});
    } else {
        scenario.classes.push_back(standard_class(name));
    }
    return scenario.classes.size() - 1;
}

void read_levels(const Setting& levels, Scenario& scenario) {
    const auto read = [&](const char* key, Range ClassRanges::*range) {
        const std::size_t count = levels[key].integer();
        for (const auto& [name, ranges] : scenario.classes) {
            if (count == 1 && (ranges.*range).low != (ranges.*range).high)
                levels[key].fail(fmt::format(
                    "is 1, but one level cannot cover both ends of class {}'s range. Use 2 or more.", name));
        }
        return count;
    };
    scenario.levels = {read("turbulence", &ClassRanges::turbulence_intensity),
                       read("inclination", &ClassRanges::inclination), read("yaw", &ClassRanges::yaw)};
}

}  // namespace

void read_classes(const Setting& root, Scenario& scenario) {
    const auto classification = root["classification"];
    for (const auto& item :
         classification.value_or("classes", classification.has("S") ? "[A, B, S]" : "[A, B]").items()) {
        const std::size_t known = scenario.classes.size();
        if (find_class(item, classification, scenario) < known)
            item.fail("names a class twice. Remove one of them.");
    }
    scenario.budget.operating_class =
        find_class(root["budget"].value_or("class", scenario.classes.front().name), classification, scenario);
    if (std::ranges::count(scenario.classes, "S", &OperatingClass::name) == 0)
        classification.ignore("S", "unless S is among the classes");
    read_levels(classification["levels"], scenario);
}

}  // namespace spinwind::parsing
