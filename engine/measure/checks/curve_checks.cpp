#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/measure/checks/analysis.hpp"

namespace spinwind::measure {
namespace {

/// NaN if the curve does not get there.
double speed_at_power(const Curve& line, double power) {
    for (std::size_t i = 1; i < line.x.size(); ++i) {
        if (line.y[i] >= power) return Curve{{line.y[i - 1], line.y[i]}, {line.x[i - 1], line.x[i]}}(power);
    }
    return no_value;
}

void compare_curves(const Campaign& campaign, Analysis& analysis) {
    const auto& by_spinner = analysis.curves[1].bins;
    for (const auto& bin : analysis.curves[0].bins) {
        const auto other = std::ranges::find(by_spinner, bin.centre, &CurveBin::centre);
        if (other == by_spinner.end()) continue;
        const double limit = std::max(campaign.limits.of_bin_power * bin.centre_power,
                                      campaign.limits.of_rated_power * campaign.turbine.rated_power);
        analysis.differences.push_back({bin.centre, bin.centre_power, other->centre_power, limit});
        analysis.curve_fit.add(bin.centre_power, other->centre_power);
    }
}

}  // namespace

/// Pedersen and Gómez Arranz 2018, B.3.
void check_completeness(const Campaign& campaign, Analysis& analysis) {
    const Series* speeds = analysis.records.find(analysis.conditions.speed_signal);
    if (speeds == nullptr) return;
    SpeedBins<double> minutes{0.5};
    for (const std::size_t row : analysis.selection.used) {
        if (!std::isnan((*speeds)[row]))
            minutes.at((*speeds)[row]) += seconds_of(analysis.records.period) / 60;
    }
    const bool enough_hours = analysis.hours() >= campaign.limits.hours;
    const auto hours = fmt::format("The database has {:.1f} h of data, and {:g} h are needed.",
                                   analysis.hours(), campaign.limits.hours);
    const double highest =
        analysis.curves.empty()
            ? no_value
            : 1.5 * speed_at_power(analysis.curves.front().line(), 0.85 * campaign.turbine.rated_power);
    if (std::isnan(highest)) {
        analysis.checks.push_back(
            {"database",
             enough_hours && analysis.curves.empty() ? CheckVerdict::undecided : CheckVerdict::incomplete,
             hours + " No power curve reaches 85 % of rated power, so the required range of wind speeds is "
                     "unknown."});
        return;
    }
    minutes.at(highest);
    const auto is_full = [&](std::size_t bin) {
        return bin < minutes.bins.size() && minutes.bins[bin] >= campaign.limits.bin_minutes;
    };
    std::vector<double> short_bins;
    bool can_bridge = true;
    for (std::size_t bin = minutes.index_of(campaign.turbine.cut_in); bin <= minutes.index_of(highest);
         ++bin) {
        if (is_full(bin)) continue;
        can_bridge = short_bins.empty() && is_full(bin - 1) && is_full(bin + 1);
        short_bins.push_back(minutes.centre(bin));
    }
    analysis.checks.push_back(
        {"database", enough_hours && can_bridge ? CheckVerdict::complete : CheckVerdict::incomplete,
         fmt::format(
             "{} The required range is {:g} to {:.1f} m/s. {}", hours, campaign.turbine.cut_in, highest,
             short_bins.empty()
                 ? fmt::format("Every bin in this range has at least {:g} min.", campaign.limits.bin_minutes)
                 : fmt::format(
                       "There are less than {:g} min of data at {} m/s.{}", campaign.limits.bin_minutes,
                       joined_numbers(short_bins, ", "),
                       can_bridge ? " This single bin can be interpolated from its neighbours." : ""))});
}

/// Demurtas, Pedersen and Wagner 2017, section 6.
void check_self_consistency(const Campaign& campaign, Analysis& analysis) {
    if (!analysis.has_reference_and_spinner_curves()) return;
    compare_curves(campaign, analysis);
    if (analysis.differences.empty() || campaign.transfer.file || campaign.transfer.is_none) return;
    if (campaign.curve.is_rotor_equivalent) {
        analysis.notes.left_out.emplace_back(
            "Self-consistency is not checked, because the reference curve uses the rotor-equivalent wind "
            "speed and the spinner curve uses the wind speed at the hub.");
        return;
    }
    const auto excess_of = [](const CurveDifference& bin) {
        return std::abs(bin.spinner - bin.reference) / bin.limit;
    };
    const auto worst = std::ranges::max(analysis.differences, {}, excess_of);
    double of_aep = 0;
    for (std::size_t i = 0; i < campaign.curve.winds.size() && !campaign.curve.winds[i].is_weibull(); ++i)
        of_aep = std::max(of_aep, std::abs(analysis.curves[1].energy[i].extrapolated /
                                               analysis.curves[0].energy[i].extrapolated -
                                           1));
    const double excess = std::max(excess_of(worst), of_aep / campaign.limits.of_aep);
    const auto failure =
        excess > campaign.limits.repeat_factor ? CheckVerdict::measure_again : CheckVerdict::fails;
    analysis.checks.push_back(
        {"self-consistency", excess <= 1 ? CheckVerdict::passes : failure,
         fmt::format(
             "In the worst bin, the two power curves differ by {:.1f} kW at {:g} m/s, and the limit is "
             "{:.1f} kW. The AEP differs by up to {:.2f} %, and the limit is {:g} %.{}",
             worst.spinner - worst.reference, worst.centre, worst.limit, 100 * of_aep,
             100 * campaign.limits.of_aep,
             failure == CheckVerdict::measure_again
                 ? " Find the cause of this large difference, and then measure the transfer function again."
                 : "")});
}

/// Pedersen and Gómez Arranz 2018, Annex A.
void check_validity(const Campaign& campaign, Analysis& analysis) {
    if (!campaign.transfer.file) return;
    const double theirs = analysis.transfer->averaging_seconds;
    const double ours = seconds_of(analysis.records.period);
    auto items = campaign.transfer.validity;
    items.insert(
        items.begin(),
        std::isnan(theirs)
            ? ValidityCheck{"Averaging time",
                            {},
                            "The transfer function's file does not give its averaging time."}
            : ValidityCheck{
                  "Averaging time", theirs == ours,
                  fmt::format(
                      "The transfer function was measured with {:g} s, and this campaign uses {:g} s.",
                      theirs, ours)});
    std::size_t open = 0;
    for (const auto& [item, same, evidence] : items) {
        const bool differs = !same.value_or(true);
        const bool is_shown = same && !evidence.empty();
        auto verdict = same ? CheckVerdict::no_evidence : CheckVerdict::not_checked;
        if (is_shown) verdict = CheckVerdict::same;
        if (differs) verdict = CheckVerdict::differs;
        analysis.checks.push_back({"Annex A: " + item, verdict, evidence});
        if (differs)
            analysis.notes.monitor.warning(
                fmt::format("the transfer function is not valid for this campaign, so you must use another "
                            "one. This item of the checklist differs: {}.",
                            item));
        open += differs || is_shown ? 0 : 1;
    }
    if (open > 0)
        analysis.notes.monitor.warning(
            fmt::format("an answer with evidence is missing for {} of the checks that the transfer function "
                        "is valid (Annex A). Give the answers in transfer_function.validity.",
                        open));
}

}  // namespace spinwind::measure
