#include "engine/measure/measure.hpp"

#include <algorithm>

#include "engine/core/work.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/laboratory/stored_details.hpp"
#include "engine/measure/analyse.hpp"
#include "engine/measure/campaign_results.hpp"
#include "engine/measure/fleet.hpp"
#include "engine/measure/records/sources.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "engine/simulate/wind/study.hpp"

namespace spinwind::measure {
namespace {

/// A mistake in that scenario is reported when the class S scenario is made, if one is.
std::vector<std::filesystem::path> files_of_scenario(const std::filesystem::path& file) {
    try {
        if (!std::filesystem::is_regular_file(file)) return {};  // a pipe can be read only once
        Settings settings = read_settings(file);
        Monitor silent;
        return files_named_by(parse_scenario(settings, silent));
    } catch (const InputError&) {
        return {};
    }
}

}  // namespace

Dataset measure(Settings settings, Monitor& monitor, std::size_t threads) {
    laboratory::ReportDetails details;
    Dataset results = compute(monitor, threads, [&](Monitor& keeper) {
        details = laboratory::take_report_details(settings);
        Campaign campaign = parse_campaign(settings, keeper);
        if (campaign.is_fleet()) {
            if (auto fleet = measure_fleet(campaign, to_yaml(settings.tree), keeper))
                return std::move(*fleet);
            Monitor silent;  // it has warned already
            campaign = parse_campaign(settings, silent, false);
        }
        Analysis analysis(keeper);
        CampaignInputs inputs(campaign, to_yaml(settings.tree), analysis.notes);
        analysis.records = Sources(campaign).take_records(analysis.notes);
        analyse_wind(campaign, inputs.budgets, analysis);
        return campaign_results(campaign, inputs, inputs.budgets, analysis).dataset;
    });
    laboratory::store_details(details, results, monitor);
    return results;
}

std::vector<std::filesystem::path> files_read_by(Settings settings) {
    Monitor silent;
    const Campaign campaign = parse_campaign(settings, silent);
    std::vector<std::filesystem::path> files;
    if (campaign.base_scenario) {
        files = files_of_scenario(*campaign.base_scenario);
        files.push_back(*campaign.base_scenario);
    }
    if (campaign.uncertainty.simulation) files.push_back(result_file_at(*campaign.uncertainty.simulation));
    const auto add = [&files](const std::optional<Columns>& table) {
        if (table && !table->memory) files.emplace_back(table->source);
    };
    add(campaign.transfer.file);
    if (campaign.warranty) add(campaign.warranty->file);
    for (const auto& extra : campaign.uncertainty.extra) add(extra.table);
    for (const auto& source : campaign.sources) std::ranges::for_each(source.tables, add);
    for (const auto& filter : campaign.filters) {
        const auto* rule = std::get_if<PeriodRule>(&filter.rule);
        const auto* log = rule != nullptr ? std::get_if<PeriodLog>(&rule->periods) : nullptr;
        if (log != nullptr) std::ranges::for_each(log->tables, add);
    }
    return files;
}

}  // namespace spinwind::measure
