#include "engine/simulate/wind/study.hpp"

#include "engine/core/version.hpp"
#include "engine/io/files/checksum.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/laboratory/report_details.hpp"
#include "engine/simulate/scenario/knots.hpp"
#include "engine/simulate/scenario/parse.hpp"

namespace spinwind {

std::vector<std::filesystem::path> files_named_by(const Scenario& scenario) {
    std::vector<std::filesystem::path> files;
    for (const BoxSource& box : scenario.turbulence.boxes) {
        if (!box.memory) files.push_back(box.name);
    }
    auto tables = scenario.turbulence.series;
    if (scenario.response_table) tables.push_back(*scenario.response_table);
    for (const Columns& table : tables) {
        if (!table.memory) files.emplace_back(table.source);
    }
    return files;
}

Study load_study(Settings settings, Monitor& monitor) {
    settings.tree.children.remove_if(
        [](const SettingsNode& node) { return node.key == laboratory::report_key; });
    return load_study(settings, *std::make_shared<SharedInputs>(), monitor);
}

Study load_study(Settings& settings, SharedInputs& inputs, Monitor& monitor) {
    Study study{parse_scenario(settings, monitor), {}, {}};
    auto& [scenario, wind, provenance] = study;
    warn_of_skipped_knots(scenario, monitor);

    wind = inputs.wind(scenario, monitor);
    provenance.files = wind.files;
    const Setting root(settings, scenario_keys(), monitor);
    scenario.realisations =
        root["sampling"].value_or("realisations", std::to_string(wind.realisations)).integer();
    if (scenario.response_table)
        scenario.measured_response = inputs.response(*scenario.response_table, provenance.files, monitor);

    provenance.scenario = to_yaml(settings.tree);
    provenance.fingerprint = sha256(canonical_text(settings.tree));
    provenance.program_version = program_version();
    return study;
}

}  // namespace spinwind
