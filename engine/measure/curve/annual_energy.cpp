#include <algorithm>

#include "engine/measure/curve/power_curve.hpp"

namespace spinwind::measure {

double time_between(double low, double high, const WindDistribution& wind, double cut_out) {
    return thousand_hours_a_year *
           (wind.share_above(std::min(low, cut_out)) - wind.share_above(std::min(high, cut_out)));
}

std::pair<double, double> yearly_energy(const Curve& line, const WindDistribution& wind, double cut_out) {
    double measured = 0;
    for (std::size_t i = 1; i < line.x.size(); ++i)
        measured += time_between(line.x[i - 1], line.x[i], wind, cut_out) *
                    (line.y[i - 1] + line(std::min(line.x[i], cut_out))) / 2;
    return {measured, measured + time_between(line.x.back(), cut_out, wind, cut_out) * line.y.back()};
}

AnnualEnergy annual_energy(const PowerCurve& curve, const WindDistribution& wind, const Campaign& campaign) {
    const Curve line = curve.line();
    AnnualEnergy energy{wind};
    std::tie(energy.measured, energy.extrapolated) = yearly_energy(line, wind, campaign.turbine.cut_out);
    energy.complete = energy.measured >= campaign.curve.complete_share * energy.extrapolated;
    return energy;
}

}  // namespace spinwind::measure
