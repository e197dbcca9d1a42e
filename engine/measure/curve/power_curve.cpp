#include "engine/measure/curve/power_curve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/records/bins.hpp"

namespace spinwind::measure {
namespace {

struct PowerRecords {
    WindBin wind;
    Moments power;
};

SpeedBins<PowerRecords> bin_power(const CurveInputs& inputs, const Series& speeds) {
    const Series& power = *inputs.records.find("power");
    const Series* density = inputs.records.find("density");
    const Series* heights = inputs.records.find("lidar_height");
    const bool pitch_control = inputs.campaign.turbine.pitch_control;
    SpeedBins<PowerRecords> binned{inputs.campaign.curve.bin_width};
    for (const std::size_t row : inputs.selection.used) {
        if (std::isnan(speeds[row])) continue;
        const double density_ratio = density != nullptr ? (*density)[row] / inputs.reference_density : 1;
        const double speed = speeds[row] * inputs.speed_factors[row];
        auto& bin = binned.at(speed);
        bin.wind.add(speed, heights, row);
        bin.power.add(pitch_control ? power[row] : power[row] / density_ratio);
    }
    return binned;
}

void warn_of_weak_bins(const PowerCurve& curve, const std::vector<std::string>& short_bins,
                       const Campaign& campaign, Notes& notes) {
    if (!short_bins.empty()) {
        notes.left_out.push_back(fmt::format("Bins of the {} curve with fewer than {} records: {} m/s.",
                                             curve.name, campaign.curve.min_records,
                                             joined(short_bins, ", ")));
    }
    if (std::ranges::count(curve.bins, 1, &CurveBin::records) > 0)
        notes.monitor.warning(
            fmt::format("the {} curve has bins of one record. They have no category A, so the AEP's "
                        "uncertainty is too small.",
                        curve.name));
    const auto best =
        std::ranges::max(curve.bins, {}, [](const CurveBin& bin) { return bin.speed > 5 ? bin.cp : -1; });
    const bool has_partial_load =
        std::ranges::any_of(curve.bins, [](const CurveBin& bin) { return bin.speed > 5 && bin.speed < 9; });
    if (best.speed > 5 && (best.cp > 16.0 / 27 || (has_partial_load && best.cp < 0.2))) {
        notes.monitor.warning(
            fmt::format("the {} curve's highest Cp is {:.2f}. Check the units of speed and power, and the "
                        "rotor diameter.",
                        curve.name, best.cp));
    }
}

}  // namespace

Curve PowerCurve::line() const {
    Curve points{{bins.front().speed - 0.5}, {0}};
    for (const auto& bin : bins) {
        points.x.push_back(bin.speed);
        points.y.push_back(bin.power);
    }
    return points;
}

std::optional<PowerCurve> measure_curve(const CurveInputs& inputs, bool by_spinner, Notes& notes) {
    const Campaign& campaign = inputs.campaign;

    const auto binned =
        bin_power(inputs, *inputs.records.find(by_spinner ? "free_speed" : "reference_speed"));

    PowerCurve curve{by_spinner ? "spinner" : "reference", {}, {}};
    std::vector<std::string> short_bins;
    for (std::size_t i = 0; i < binned.bins.size(); ++i) {
        const auto& [wind, power] = binned.bins[i];
        const double speed = wind.speed.mean;
        if (power.count < static_cast<double>(campaign.curve.min_records)) {
            if (power.count > 0) short_bins.push_back(fmt::format("{:g}", binned.centre(i)));
            continue;
        }
        const double cp =
            speed > 0 ? power.mean / wind_power(campaign.turbine, inputs.reference_density, speed) : no_value;
        curve.bins.push_back(
            {binned.centre(i), power.count, speed, power.mean, cp, 0, power.standard_error(), wind});
    }
    if (curve.bins.empty()) return std::nullopt;

    const auto at_centres =
        spline_values({gather(curve.bins, &CurveBin::speed), gather(curve.bins, &CurveBin::power)},
                      gather(curve.bins, &CurveBin::centre));
    for (std::size_t i = 0; i < at_centres.size(); ++i) curve.bins[i].centre_power = at_centres[i];
    curve.energy = gather(campaign.curve.mean_winds,
                          [&](double mean_wind) { return annual_energy(curve, mean_wind, campaign); });
    warn_of_weak_bins(curve, short_bins, campaign, notes);
    return curve;
}

}  // namespace spinwind::measure
