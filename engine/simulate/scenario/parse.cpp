#include "engine/simulate/scenario/parse.hpp"

namespace spinwind {

Scenario parse_scenario(Settings& settings, Monitor& monitor) {
    const Setting root(settings, scenario_keys(), monitor);
    root.ignore("sweep", "here, because only simulate runs variants");
    Scenario scenario;
    scenario.name = root["name"].text();
    scenario.seed = root["seed"].integer();
    parsing::read_instrument(root, scenario);
    parsing::read_wind(root, scenario);
    parsing::read_classes(root, scenario);
    parsing::read_budget(root, scenario);
    parsing::read_monte_carlo(root, scenario);
    scenario.assumed = root.assumed_keys();
    return scenario;
}

}  // namespace spinwind
