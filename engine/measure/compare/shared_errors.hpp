#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/measure/compare/compared_campaigns.hpp"
#include "engine/measure/compare/difference.hpp"

namespace spinwind::measure {

/// What one term of category B adds to the uncertainty of a difference, as a fraction.
struct TermShare {
    double u = 0;
    double u_unshared = 0;  ///< What it would add if no two curves shared its error.
};

/// By the terms' labels, and then by distribution. The errors that curves share cancel as far as they move
/// the curves' energies alike.
[[nodiscard]] std::map<std::string, std::vector<TermShare>> term_shares(const Comparison& comparison,
                                                                        std::size_t other,
                                                                        const EnergyScale& scale);

/// Whether two campaigns' curves go through one transfer function, which is known by its table.
[[nodiscard]] bool have_same_function(const ComparedCampaign& one, const ComparedCampaign& other,
                                      const std::string& curve);

}  // namespace spinwind::measure
