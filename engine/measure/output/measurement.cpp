#include "engine/measure/output/measurement.hpp"

#include "engine/io/output_folder.hpp"
#include "engine/measure/output/columns.hpp"

namespace spinwind::measure {
namespace {

const ResultKind campaign_files{
    "campaign",
    {"summary.csv", "filters.csv", "checks.csv", "transfer_function.csv", "power_curve.csv", "aep.csv",
     "aep_comparison.csv", "curve_comparison.csv", "yaw_loss.csv", "by_wind_speed.csv", "by_direction.csv",
     "direction_stability.csv", "mast_check.csv", "sources.csv", "inputs.csv", "sectors.csv",
     "class-s.yaml"}};

void check_inputs_survive(const Campaign& campaign, const std::filesystem::path& file,
                          const std::filesystem::path& folder) {
    std::vector inputs{file, campaign.transfer.file.value_or(file), campaign.base_scenario.value_or(file)};
    for (const auto& source : campaign.sources)
        inputs.insert(inputs.end(), source.files.begin(), source.files.end());
    for (const auto& input : inputs) {
        std::error_code ignored;
        if (std::ranges::count(campaign_files.files, input.filename().string()) > 0 &&
            std::filesystem::equivalent(input, folder / input.filename(), ignored))
            throw InputError({input.string()},
                             "the results would replace this input. Choose another folder with -o.");
    }
}

}  // namespace

std::string run_measurement(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                            const std::filesystem::path& folder, PageMaker page) {
    auto tree = read_yaml(file, overrides);
    const Campaign campaign = parse_campaign(tree, file.parent_path());
    check_inputs_survive(campaign, file, folder);
    const OutputClaim claim(folder, "results");
    check_result_folder(folder, campaign_files);
    Analysis analysis = analyse(campaign);
    const auto scenario = class_s_scenario(campaign, analysis);
    auto text = summary_text(campaign, analysis);
    ResultTables tables = tabulate(campaign, to_yaml(tree), analysis);
    if (scenario) tables.texts["class-s.yaml"] = *scenario;
    write_results(std::move(tables), campaign_files, folder, page);
    return text;
}

}  // namespace spinwind::measure
