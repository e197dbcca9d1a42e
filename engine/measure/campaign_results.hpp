#pragma once

#include <optional>
#include <string>

#include "engine/measure/budget/budgets.hpp"
#include "engine/measure/checks/analysis.hpp"
#include "engine/measure/compare/stored_curve.hpp"
#include "engine/measure/warranty/warranted_file.hpp"

namespace spinwind::measure {

/// What a campaign takes from other files than its records. The turbines of a fleet share it.
struct CampaignInputs {
    /// Throws InputError.
    CampaignInputs(const Campaign& campaign, std::string yaml, Notes& notes);

    std::string resolved_yaml;
    Budgets budgets;
    std::optional<WarrantedFile> warranted;
};

struct CampaignResults {
    Dataset dataset;
    std::vector<StoredCurve> curves;  ///< In the order of the dataset's.
};

/// For an analysis that has been through `analyse_wind`, with those same `budgets`. Throws InputError.
[[nodiscard]] CampaignResults campaign_results(const Campaign& campaign, const CampaignInputs& inputs,
                                               const Budgets& budgets, Analysis& analysis);

}  // namespace spinwind::measure
