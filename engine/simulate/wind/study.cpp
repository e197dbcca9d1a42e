#include "engine/simulate/wind/study.hpp"

#include "engine/core/version.hpp"
#include "engine/simulate/scenario/knots.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "engine/simulate/scenario/response_table.hpp"

namespace spinwind {

std::vector<std::filesystem::path> files_named_by(const Scenario& scenario) {
    auto files = scenario.turbulence.files;
    if (scenario.response_table) files.push_back(*scenario.response_table);
    return files;
}

Study load_study(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
    auto tree = read_yaml(file, overrides);
    Study study{parse_scenario(tree, file.parent_path()), {}, {}};
    auto& [scenario, wind, provenance] = study;

    warn_of_skipped_knots(scenario);
    wind = open_wind(scenario);
    provenance.files = wind.files;
    scenario.warnings.insert(scenario.warnings.end(), wind.warnings.begin(), wind.warnings.end());
    scenario.realisations = Setting(tree, "the scenario")
                                .required("sampling")
                                .optional("realisations", std::to_string(wind.realisations))
                                .integer(1, max_realisations);
    if (scenario.response_table)
        scenario.instrument.response.measured =
            read_response_table(*scenario.response_table, provenance.files);

    provenance.scenario = to_yaml(tree);
    provenance.fingerprint = sha256(canonical_text(tree));
    provenance.program_version = program_version();
    return study;
}

}  // namespace spinwind
