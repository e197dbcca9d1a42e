#include "engine/measure/curve/power_curve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/curve/turbulence.hpp"
#include "engine/measure/records/bins.hpp"
#include "engine/measure/records/row_loops.hpp"

namespace spinwind::measure {
namespace {

struct PowerRecords {
    WindBin wind;
    Moments power;
};

/// `power_of` a record's row is normalised.
template <class Power>
SpeedBins<PowerRecords> bin_power(const CurveInputs& inputs, const Series& speeds, Power power_of) {
    const Series* heights = inputs.records.find("lidar_height");
    SpeedBins<PowerRecords> binned{inputs.campaign.curve.bin_width};
    for (const std::size_t row : inputs.selection.used) {
        if (std::isnan(speeds[row])) continue;
        const double speed = speeds[row] * inputs.speed_factors[row];
        auto& bin = binned.at(speed);
        bin.wind.add(speed, heights, row);
        bin.power.add(power_of(row));
    }
    return binned;
}

/// The bins that have enough records.
std::vector<CurveBin> full_bins(const SpeedBins<PowerRecords>& binned, const CurveInputs& inputs) {
    std::vector<CurveBin> bins;
    for (std::size_t i = 0; i < binned.bins.size(); ++i) {
        const auto& [wind, power] = binned.bins[i];
        const double speed = wind.speed.mean;
        if (power.count < static_cast<double>(inputs.campaign.curve.min_records)) continue;
        const double cp =
            speed > 0 ? power.mean / wind_power(inputs.campaign.turbine, inputs.reference_density, speed)
                      : no_value;
        bins.push_back(
            {binned.centre(i), power.count, speed, power.mean, cp, 0, power.standard_error(), wind});
    }
    return bins;
}

Curve bin_means(const PowerCurve& curve) {
    return {gather(curve.bins, &CurveBin::speed), gather(curve.bins, &CurveBin::power)};
}

/// Replaces the curve's bins by those of the power at the reference turbulence intensity.
void normalise_turbulence(const CurveInputs& inputs, const Series& speeds, PowerCurve& curve) {
    const Campaign& campaign = inputs.campaign;
    const Series& intensities = *inputs.records.find("turbulence_intensity");
    const Series& power = *inputs.records.find("power");
    const auto bin_intensities = gather(
        full_bins(bin_power(inputs, speeds, [&](std::size_t row) { return intensities[row]; }), inputs),
        &CurveBin::power);
    const auto zero = zero_turbulence_curve(bin_means(curve), bin_intensities,
                                            wind_power(campaign.turbine, inputs.reference_density, 1));
    if (!zero)
        throw InputError(
            campaign.sources.front().where,
            fmt::format(
                "the {} curve cannot be normalised for turbulence, because no zero-turbulence curve fits it "
                "after {} iterations. The records may end below rated power, or the turbulence intensity may "
                "be wrong. Check both, or remove power_curve.reference_turbulence_intensity.",
                curve.name, most_fitting_rounds));
    const SmearedCurve smeared(*zero);
    curve.normalised_power = series_of(speeds.size(), [&](std::size_t row) {
        if (inputs.selection.removed_by[row] != 0 || std::isnan(speeds[row])) return no_value;
        const double speed = speeds[row] * inputs.speed_factors[row];
        return inputs.normalised(power[row], row) + smeared(speed, campaign.curve.reference_intensity) -
               smeared(speed, intensities[row]);
    });
    curve.bins = full_bins(
        bin_power(inputs, speeds, [&](std::size_t row) { return curve.normalised_power[row]; }), inputs);
    for (std::size_t i = 0; i < curve.bins.size(); ++i) curve.bins[i].zero_turbulence_power = zero->y[i];
}

void warn_of_weak_bins(const PowerCurve& curve, const SpeedBins<PowerRecords>& binned,
                       const Campaign& campaign, Notes& notes) {
    std::vector<std::string> short_bins;
    for (std::size_t i = 0; i < binned.bins.size(); ++i) {
        const double records = binned.bins[i].power.count;
        if (records > 0 && records < static_cast<double>(campaign.curve.min_records))
            short_bins.push_back(fmt::format("{:g}", binned.centre(i)));
    }
    if (!short_bins.empty()) {
        notes.left_out.push_back(
            fmt::format("The {} curve leaves out the bins with fewer than {} records, at {} m/s.", curve.name,
                        campaign.curve.min_records, joined(short_bins, ", ")));
    }
    if (std::ranges::count(curve.bins, 1, &CurveBin::records) > 0)
        notes.monitor.warning(
            fmt::format("the {} curve has bins with only one record. Such bins have no category A "
                        "uncertainty, so the uncertainty of the AEP is too small.",
                        curve.name));
    const auto best =
        std::ranges::max(curve.bins, {}, [](const CurveBin& bin) { return bin.speed > 5 ? bin.cp : -1; });
    const bool has_partial_load =
        std::ranges::any_of(curve.bins, [](const CurveBin& bin) { return bin.speed > 5 && bin.speed < 9; });
    if (best.speed > 5 && (best.cp > 16.0 / 27 || (has_partial_load && best.cp < 0.2))) {
        notes.monitor.warning(
            fmt::format("the {} curve's highest Cp is {:.2f}, which is not plausible. Check the units of "
                        "speed and power, and the rotor diameter.",
                        curve.name, best.cp));
    }
}

}  // namespace

Curve from_no_power(Curve means) {
    means.x.insert(means.x.begin(), means.x.front() - 0.5);
    means.y.insert(means.y.begin(), 0);
    return means;
}

double slope_below(const Curve& line, std::size_t bin) {
    return (line.y[bin + 1] - line.y[bin]) / (line.x[bin + 1] - line.x[bin]);
}

double slope_around(const Curve& line, std::size_t bin) {
    return (slope_below(line, bin) + slope_below(line, std::min(bin + 1, line.x.size() - 2))) / 2;
}

Curve PowerCurve::line() const {
    return from_no_power(bin_means(*this));
}

std::optional<PowerCurve> measure_curve(const CurveInputs& inputs, PowerCurve curve, Notes& notes) {
    const Campaign& campaign = inputs.campaign;
    const Series& speeds = *inputs.records.find(curve.signal);
    const Series& power = *inputs.records.find("power");
    const auto binned =
        bin_power(inputs, speeds, [&](std::size_t row) { return inputs.normalised(power[row], row); });
    curve.bins = full_bins(binned, inputs);
    if (curve.bins.empty()) return std::nullopt;
    if (!std::isnan(campaign.curve.reference_intensity)) normalise_turbulence(inputs, speeds, curve);

    const auto at_centres = spline_values(bin_means(curve), gather(curve.bins, &CurveBin::centre));
    for (std::size_t i = 0; i < at_centres.size(); ++i) curve.bins[i].centre_power = at_centres[i];
    curve.energy = gather(campaign.curve.winds,
                          [&](const WindDistribution& wind) { return annual_energy(curve, wind, campaign); });
    warn_of_weak_bins(curve, binned, campaign, notes);
    return curve;
}

}  // namespace spinwind::measure
