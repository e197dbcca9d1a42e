#include <algorithm>

#include "engine/core/angle.hpp"
#include "engine/measure/curve/power_curve.hpp"

namespace spinwind::measure {

double time_between(double low, double high, double mean_wind, double cut_out) {
    const auto above = [=](double speed) {
        return std::exp(-pi / 4 * square(std::clamp(speed, 0.0, cut_out) / mean_wind));
    };
    return 8.76 * (above(low) - above(high));
}

std::pair<double, double> yearly_energy(const Curve& line, double mean_wind, double cut_out) {
    double measured = 0;
    for (std::size_t i = 1; i < line.x.size(); ++i)
        measured += time_between(line.x[i - 1], line.x[i], mean_wind, cut_out) *
                    (line.y[i - 1] + line(std::min(line.x[i], cut_out))) / 2;
    return {measured, measured + time_between(line.x.back(), cut_out, mean_wind, cut_out) * line.y.back()};
}

AnnualEnergy annual_energy(const PowerCurve& curve, double mean_wind, const Campaign& campaign) {
    const Curve line = curve.line();
    AnnualEnergy energy{mean_wind};
    std::tie(energy.measured, energy.extrapolated) = yearly_energy(line, mean_wind, campaign.turbine.cut_out);
    energy.complete = energy.measured >= campaign.curve.complete_share * energy.extrapolated;
    return energy;
}

}  // namespace spinwind::measure
