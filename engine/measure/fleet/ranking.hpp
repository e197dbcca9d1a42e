#pragma once

#include "engine/measure/compare/difference.hpp"
#include "engine/measure/fleet/fleet_turbine.hpp"

namespace spinwind::measure {

/// How one turbine stands against the fleet's pooled curve.
struct Standing {
    std::vector<Difference> differences;  ///< By distribution. They have no category B.
    double rank = no_value;               ///< From 1, for the most energy.
    std::string remark{};                 ///< In whole sentences.
};

struct Ranking {
    std::string curve;     ///< The kind that is compared. Empty if no turbine has any.
    std::size_t wind = 0;  ///< The place of the distribution that the ranks are for.
    BinnedCurve pooled{};  ///< Of the records of all turbines together.
    double block_days = no_value;
    std::vector<Standing> standings{};  ///< Of each turbine.
};

[[nodiscard]] Ranking rank_turbines(const std::vector<FleetTurbine>& turbines, const EnergyScale& scale,
                                    double block_days, Monitor& monitor);

}  // namespace spinwind::measure
