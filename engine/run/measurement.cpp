#include "engine/run/measurement.hpp"

#include "engine/measure/dataset/columns.hpp"
#include "engine/run/output_folder.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "engine/simulate/wind/study.hpp"

namespace spinwind::measure {
namespace {

const ResultKind campaign_files{
    "campaign",
    {"summary.csv", "filters.csv", "checks.csv", "transfer_function.csv", "power_curve.csv", "aep.csv",
     "aep_comparison.csv", "curve_comparison.csv", "yaw_loss.csv", "by_wind_speed.csv", "by_direction.csv",
     "direction_stability.csv", "mast_check.csv", "sources.csv", "inputs.csv", "sectors.csv",
     "class-s.yaml"}};

/// A mistake in that scenario is reported when the class S scenario is made, if one is.
std::vector<std::filesystem::path> files_of_scenario(const std::filesystem::path& file) {
    try {
        if (!std::filesystem::is_regular_file(file)) return {};  // a pipe can be read only once
        auto tree = read_yaml(file);
        return files_named_by(parse_scenario(tree, file.parent_path()));
    } catch (const InputError&) {
        return {};
    }
}

std::vector<std::filesystem::path> input_files(const Campaign& campaign, const std::filesystem::path& file) {
    auto inputs = campaign.base_scenario ? files_of_scenario(*campaign.base_scenario)
                                         : std::vector<std::filesystem::path>{};
    inputs.insert(inputs.end(),
                  {file, campaign.transfer.file.value_or(file), campaign.base_scenario.value_or(file),
                   result_file_at(campaign.uncertainty.simulation.value_or(file))});
    for (const auto& source : campaign.sources)
        inputs.insert(inputs.end(), source.files.begin(), source.files.end());
    return inputs;
}

}  // namespace

std::string run_measurement(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                            const std::filesystem::path& folder, ReportMaker make_report) {
    auto tree = read_yaml(file, overrides);
    const Campaign campaign = parse_campaign(tree, file.parent_path());
    const OutputFolder output(plan_results(folder, campaign_files, input_files(campaign, file), make_report));
    Analysis analysis = analyse(campaign);
    const auto scenario = class_s_scenario(campaign, analysis);
    auto text = summary_text(campaign, analysis);
    ResultTables tables = tabulate(campaign, to_yaml(tree), analysis);
    if (scenario) tables.texts["class-s.yaml"] = *scenario;
    write_results(std::move(tables), output, make_report);
    return text;
}

}  // namespace spinwind::measure
