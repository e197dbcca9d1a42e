#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/core/statistics.hpp"
#include "engine/simulate/wind/sweep.hpp"

namespace spinwind {

/// What the results of a sweep repeat from those of a variant.
struct VariantSummary {
    std::vector<std::string> classes;
    std::vector<double> indices, standard_errors;  ///< By class.
    bool is_partial = false;
    std::string budget_class;
    std::vector<double> wind_speeds, u_uhor;
    double mounting_factor = no_value;  ///< NaN without a target, or if no factor meets it.
    std::string mounting_verdict;       ///< As in tolerances.csv. Empty without a target.
};

[[nodiscard]] VariantSummary summary_of_variant(const Dataset& results);

/// Where a variant's results are, below those of the sweep. The first has the index 0.
[[nodiscard]] std::string variant_folder(std::size_t variant);

/// sweep.csv, and all else that the report of a sweep shows.
[[nodiscard]] Dataset sweep_dataset(const Sweep& sweep, const std::vector<VariantSummary>& summaries);

}  // namespace spinwind
