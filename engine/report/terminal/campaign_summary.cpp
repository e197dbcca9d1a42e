#include <fmt/format.h>

#include "engine/core/words.hpp"
#include "engine/measure/dataset/columns.hpp"

namespace spinwind::measure {
namespace {

std::string energy_lines(const Analysis& analysis) {
    if (analysis.curves.empty()) return "";
    std::string text = "\nMeasured AEP and its standard uncertainty, MWh\nMean wind";
    for (const auto& curve : analysis.curves) text += fmt::format("{:>20} ", curve.name);
    if (analysis.curves.size() > 1) text += "  difference extrapolated";
    bool incomplete = false;
    for (std::size_t i = 0; i < analysis.curves.front().energy.size(); ++i) {
        text += fmt::format("\n{:5g} m/s", analysis.curves.front().energy[i].mean_wind);
        for (const auto& curve : analysis.curves) {
            const AnnualEnergy& energy = curve.energy[i];
            text += fmt::format("{:11.1f} ±{:7.1f}{}", energy.measured, std::hypot(energy.u_a, energy.u_b),
                                energy.complete ? ' ' : '*');
            incomplete |= !energy.complete;
        }
        if (analysis.curves.size() < 2) continue;
        for (const auto kind : {&AnnualEnergy::measured, &AnnualEnergy::extrapolated})
            text += fmt::format(
                "{:+10.2f} %",
                100 * (analysis.curves[1].energy[i].*kind / analysis.curves[0].energy[i].*kind - 1));
    }
    return text + (incomplete ? "\n* incomplete: the curve ends too far below cut-out\n" : "\n");
}

std::string finding_lines(const Analysis& analysis) {
    std::string text;
    if (analysis.transfer) {
        const auto& bins = analysis.transfer->bins;
        text += fmt::format("Transfer function: {} bins from {:g} to {:g} m/s", bins.size(),
                            bins.front().centre, bins.back().centre);
        text += analysis.speed_fit.x.count > 2
                    ? fmt::format(", R² {:.4f}\n", square(analysis.speed_fit.correlation()))
                    : "\n";
    }
    if (analysis.f1.count > 0)
        text += fmt::format("F1: {:.4f}, from {} in high wind\n", analysis.f1.mean,
                            counted(static_cast<std::size_t>(analysis.f1.count), "record"));
    if (const double yaw = analysis.conditions.all.mean("yaw"); !std::isnan(yaw))
        text += fmt::format("Mean yaw misalignment: {:.1f}°\n", yaw);
    if (analysis.yaw_loss) {
        text += fmt::format("Energy lost to yaw: {:.2f} % from the mean, {:.2f} % record by record\n",
                            100 * analysis.yaw_loss->from_mean, 100 * analysis.yaw_loss->by_record);
    }
    for (const auto& [name, verdict, detail] : analysis.checks)
        text += fmt::format("Check of {}: {}{}\n", name, verdict,
                            detail.empty() ? "" : " (" + printable(detail) + ")");
    return text;
}

}  // namespace

std::string summary_text(const Campaign& campaign, const Analysis& analysis) {
    std::string text = fmt::format("{}{}\n\n  Removed Remaining  Filter\n", printable(campaign.name),
                                   campaign.simulated ? " (simulated data)" : "");
    for (const auto& [label, removed, remaining] : analysis.selection.log)
        text += fmt::format("{:9} {:9}  {}\n", removed, remaining, printable(label));
    text += energy_lines(analysis) + "\n" + finding_lines(analysis);
    if (!analysis.notes.left_out.empty())
        text += fmt::format("\nLeft out:\n  {}\n", fmt::join(analysis.notes.left_out, "\n  "));
    std::vector<std::string> assumed;
    for (const auto& input : campaign.inputs) {
        if (input.assumed) assumed.push_back(fmt::format("{}: {}", input.key, input.value));
    }
    if (analysis.transfer && !campaign.uncertainty.simulation)
        assumed.emplace_back("u_Uhor: the published fit, as uncertainty.simulation names no simulation");
    if (!assumed.empty())
        text +=
            fmt::format("\nAssumed, as the campaign does not give them:\n  {}\n", fmt::join(assumed, "\n  "));
    return text;
}

}  // namespace spinwind::measure
