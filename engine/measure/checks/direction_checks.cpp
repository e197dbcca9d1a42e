#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/measure/checks/analysis.hpp"

namespace spinwind::measure {
namespace {

constexpr double fewest_records = 6;

/// Whether a bin's mean is off by more than the limit, and by more than its scatter explains.
bool is_off(const Moments& values, double expected, double limit) {
    return values.count >= fewest_records &&
           std::abs(values.mean - expected) > std::max(limit, 3 * values.standard_error());
}

/// The end of a sentence such as "the ratio is within 2 % of its mean…", by the rule of `is_off`.
std::string agreement_text(const std::vector<std::size_t>& off, double limit, const char* expected) {
    if (off.empty())
        return fmt::format(
            "is within {:g} % of {}, or within three standard errors, in every direction bin with enough "
            "records",
            100 * limit, expected);
    std::vector<std::string> directions;
    directions.reserve(off.size());
    for (const std::size_t bin : off) directions.push_back(fmt::format("{}°", 10 * bin));
    return fmt::format("differs by more than {:g} % from {} in wind from {}", 100 * limit, expected,
                       joined(directions, ", "));
}

/// Cups are calibrated over these speeds.
bool is_calibrated_speed(double speed) {
    return speed >= 4 && speed <= 16;
}

void bin_all_records(const Series& directions, Analysis& analysis) {
    const Series& reference = *analysis.records.find("reference_speed");
    const Series* control = analysis.records.find("control_ratio");
    const Series* spinner = analysis.records.find("spinner_speed");
    analysis.mast.resize(direction_bins);
    for (std::size_t row = 0; row < directions.size(); ++row) {
        if (std::isnan(directions[row]) || !is_calibrated_speed(reference[row])) continue;
        MastBin& bin = analysis.mast[direction_bin(directions[row])];
        if (control != nullptr && !std::isnan((*control)[row])) bin.control_ratio.add((*control)[row]);
        if (spinner != nullptr && !std::isnan((*spinner)[row]))
            bin.spinner_ratio.add((*spinner)[row] / reference[row]);
    }
}

void check_wake_centre(const Campaign& campaign, Analysis& analysis) {
    if (std::isnan(campaign.site.mast_bearing) || analysis.mast.empty() || !campaign.reads("spinner_speed"))
        return;
    const double expected = compass(campaign.site.mast_bearing + 180);
    const auto ratio_of = [](const MastBin& bin) {
        return bin.spinner_ratio.count >= 3 ? bin.spinner_ratio.mean : 0;
    };
    if (ratio_of(analysis.mast[direction_bin(expected)]) == 0) {
        analysis.checks.push_back(
            {"wake at the mast", CheckVerdict::undecided,
             fmt::format(
                 "Too few records have wind from {:.0f}°, where the turbine's wake is expected at the mast.",
                 expected)});
        return;
    }
    const auto found = 10 * static_cast<double>(std::ranges::max_element(analysis.mast, {}, ratio_of) -
                                                analysis.mast.begin());
    analysis.checks.push_back(
        {"wake at the mast",
         std::abs(std::remainder(found - expected, 360)) <= 10 ? CheckVerdict::passes : CheckVerdict::fails,
         fmt::format("Relative to the spinner, the mast reads lowest in wind from {:.0f}°. The turbine's "
                     "wake is expected at {:.0f}°.",
                     found, expected)});
}

void check_control_anemometer(const Campaign& campaign, Analysis& analysis) {
    const Records& records = analysis.records;
    const Series& ratios = *records.find("control_ratio");
    const Series& control = *records.find("control_speed");
    const Series* directions = records.find("direction");
    const auto& used = analysis.selection.used;
    std::array<Moments, direction_bins> by_direction;
    std::array<Moments, 2> halves;
    for (std::size_t i = 0; i < used.size(); ++i) {
        const std::size_t row = used[i];
        if (std::isnan(ratios[row]) || !is_calibrated_speed(control[row])) continue;
        analysis.control_fit.add(control[row], ratios[row] * control[row]);
        halves[2 * i / used.size()].add(ratios[row]);
        if (directions != nullptr && !std::isnan((*directions)[row]))
            by_direction[direction_bin((*directions)[row])].add(ratios[row]);
    }
    if (halves[0].count == 0 || halves[1].count == 0) {
        analysis.checks.push_back(
            {"control anemometer", CheckVerdict::undecided,
             "Too few records from 4 to 16 m/s have both the reference speed and the control speed."});
        return;
    }
    Moments all = halves[0];
    all.merge(halves[1]);
    std::vector<std::size_t> off;
    for (std::size_t bin = 0; bin < direction_bins; ++bin) {
        if (is_off(by_direction[bin], all.mean, campaign.limits.control * all.mean)) off.push_back(bin);
    }
    const double drift = halves[1].mean / halves[0].mean - 1;
    analysis.checks.push_back(
        {"control anemometer",
         off.empty() && std::abs(drift) <= campaign.limits.control / 2 ? CheckVerdict::passes
                                                                       : CheckVerdict::fails,
         fmt::format("The mean ratio of reference to control anemometer is {:.4f}. It changes by {:.2f} % "
                     "from the first half of the records to the second. The ratio {}.",
                     all.mean, 100 * drift, agreement_text(off, campaign.limits.control, "its mean"))});
}

}  // namespace

/// Pedersen and Gómez Arranz 2018, B.6.
void check_direction_stability(const Campaign& campaign, Analysis& analysis) {
    const Records& records = analysis.records;
    const Series* directions = records.find("direction");
    if (!analysis.transfer || directions == nullptr || !campaign.reads("reference_speed")) return;
    const Series& reference = *records.find("reference_speed");
    const Series& spinner = *records.find("spinner_speed");
    const Series& free = *records.find("free_speed");
    const auto [low, high] = campaign.limits.stability_speeds;
    analysis.stability.resize(direction_bins);
    for (const std::size_t row : analysis.selection.used) {
        if (std::isnan((*directions)[row] + free[row]) || reference[row] < low || reference[row] > high ||
            spinner[row] <= 0)
            continue;
        StabilityBin& bin = analysis.stability[direction_bin((*directions)[row])];
        bin.direction.add((*directions)[row]);
        bin.ratio.add(reference[row] / spinner[row]);
        bin.residual.add(free[row] - reference[row]);
        bin.reference.add(reference[row]);
    }
    std::vector<std::size_t> off;
    for (std::size_t i = 0; i < direction_bins; ++i) {
        if (is_off(analysis.stability[i].residual, 0,
                   campaign.limits.direction * analysis.stability[i].reference.mean))
            off.push_back(i);
    }
    const bool has_records = std::ranges::any_of(
        analysis.stability, [](const auto& bin) { return bin.ratio.count >= fewest_records; });
    if (!has_records) {
        analysis.checks.push_back(
            {"direction stability", CheckVerdict::undecided,
             fmt::format("No direction bin has at least {} records from {:g} to {:g} m/s.", fewest_records,
                         low, high)});
        return;
    }

    analysis.checks.push_back({"direction stability",
                               off.empty() ? CheckVerdict::passes : CheckVerdict::fails,
                               fmt::format("From {:g} to {:g} m/s, the free wind speed {}.", low, high,
                                           agreement_text(off, campaign.limits.direction, "the reference"))});
}

/// Pedersen and Gómez Arranz 2018, B.4.
void check_mast(const Campaign& campaign, Analysis& analysis) {
    if (!campaign.reads("reference_speed")) return;
    const Series* directions = analysis.records.find("direction");
    if (directions != nullptr && (campaign.reads("control_speed") || campaign.reads("spinner_speed")))
        bin_all_records(*directions, analysis);
    check_wake_centre(campaign, analysis);
    if (campaign.reads("control_speed")) return check_control_anemometer(campaign, analysis);
    if (!campaign.lidar)
        analysis.notes.left_out.emplace_back(
            "The mast is not checked against a control anemometer, because there is no control_speed.");
}

}  // namespace spinwind::measure
