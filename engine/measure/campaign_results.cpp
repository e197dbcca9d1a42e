#include "engine/measure/campaign_results.hpp"

#include <cmath>

#include "engine/measure/analyse.hpp"
#include "engine/measure/compare/campaign_energy.hpp"
#include "engine/measure/dataset/campaign_dataset.hpp"

namespace spinwind::measure {

CampaignInputs::CampaignInputs(const Campaign& campaign, std::string yaml, Notes& notes)
    : resolved_yaml(std::move(yaml)), budgets(campaign, notes) {
    if (campaign.warranty) warranted = read_warranted_file(*campaign.warranty, campaign.turbine, notes);
}

CampaignResults campaign_results(const Campaign& campaign, const CampaignInputs& inputs,
                                 const Budgets& budgets, Analysis& analysis) {
    Monitor& monitor = analysis.notes.monitor;
    analyse_power(campaign, budgets, analysis);
    std::optional<WarrantedCurve> warranted;
    if (inputs.warranted && analysis.curves.empty())
        analysis.notes.left_out.emplace_back(
            "There is no comparison with the warranted curve, because there is no power curve.");
    if (inputs.warranted && !analysis.curves.empty()) {
        const ConditionBin& means = analysis.conditions.all;
        const double intensity = std::isnan(campaign.curve.reference_intensity)
                                     ? means.mean("turbulence_intensity")
                                     : campaign.curve.reference_intensity;
        warranted = warranted_curve_at(
            *inputs.warranted,
            {analysis.reference_density, campaign.turbine.pitch_control, intensity, means.mean("shear")},
            monitor);
    }
    CampaignResults results{campaign_dataset(campaign, inputs.resolved_yaml, budgets, analysis), {}};
    analysis.records = {};
    results.curves = add_block_results(campaign.curve.block_days, warranted, results.dataset, monitor);
    return results;
}

}  // namespace spinwind::measure
