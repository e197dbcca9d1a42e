#include "engine/core/angle.hpp"
#include "engine/measure/curve/power_curve.hpp"

namespace spinwind::measure {
namespace {

/// The thousands of hours a year with wind between two speeds, and not above cut-out. Times kW, they give
/// MWh.
double time_between(double low, double high, double mean_wind, double cut_out) {
    const auto above = [=](double speed) {
        return std::exp(-pi / 4 * square(std::clamp(speed, 0.0, cut_out) / mean_wind));
    };
    return 8.76 * (above(low) - above(high));
}

}  // namespace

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
    for (const auto& [name, value] : curve.bins.front().of_energy) energy.components.emplace_back(name, 0);
    for (std::size_t i = 0; i < curve.bins.size(); ++i) {
        const CurveBin& bin = curve.bins[i];
        const double time = time_between(line.x[i], line.x[i + 1], mean_wind, campaign.turbine.cut_out);
        if (bin.records > 1) energy.u_a = std::sqrt(square(energy.u_a) + square(time * bin.u_a));
        energy.u_b += time * combined(bin.of_energy);
        for (std::size_t term = 0; term < bin.of_energy.size(); ++term)
            energy.components[term].second += time * bin.of_energy[term].second;
    }
    return energy;
}

}  // namespace spinwind::measure
