#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/laboratory/stored_details.hpp"
#include "engine/measure/compare/compared_campaigns.hpp"
#include "engine/measure/dataset/stored_campaign.hpp"

namespace spinwind::measure {
namespace {

/// What a curve was made with, in words that differ if the curves cannot be compared. Each has its key.
std::vector<std::pair<std::string, const char*>> curve_definition(const ComparedCampaign& campaign,
                                                                  const std::string& curve) {
    const Dataset& results = *campaign.results;
    const std::string normalised = results.attribute_text("normalised");
    const auto& attributes = results.attributes;
    return {
        {normalised == "nothing" ? "is not normalised for air density"
                                 : fmt::format("has its {} normalised to an air density of {:g} kg/m³",
                                               normalised, results.number("reference_density")),
         "the same power_curve.reference_density_kg_m3 and turbine.control, and give the air density in both "
         "or in neither"},
        {attributes.contains("reference_turbulence_intensity")
             ? fmt::format("is normalised to a turbulence intensity of {:g}",
                           results.attribute_number("reference_turbulence_intensity"))
             : "is not normalised for turbulence",
         "the same power_curve.reference_turbulence_intensity"},
        {curve == "reference" && attributes.contains("rotor_equivalent")
             ? "is binned on the rotor-equivalent wind speed " + results.attribute_text("rotor_equivalent")
             : "is binned on the wind speed at the hub",
         "the same power_curve.wind_speed"},
        {fmt::format("has bins of {:g} m/s", campaign.curve.bin_width),
         "the same power_curve.bin_width_m_s"}};
}

void require_same_definition(const ComparedCampaign& base, const ComparedCampaign& other,
                             const std::string& curve) {
    const auto of_base = curve_definition(base, curve);
    const auto of_other = curve_definition(other, curve);
    const auto [there, here] = std::ranges::mismatch(of_base, of_other);
    if (there == of_base.end()) return;
    throw InputError({other.source}, fmt::format("this curve {}, but that of {} {}. The two curves cannot be "
                                                 "compared. Run both campaigns with {}.",
                                                 here->first, base.source, there->first, here->second));
}

std::vector<std::int64_t> days_with_records(const StoredCurve& curve) {
    std::vector<std::int64_t> days;
    for (const CurveRecord& record : curve.records) {
        if (days.empty() || days.back() != record.second / 86'400) days.push_back(record.second / 86'400);
    }
    return days;
}

/// The days on which both have records, as a share of those on which either has.
double shared_days(const StoredCurve& one, const StoredCurve& other) {
    const auto first = days_with_records(one);
    const auto second = days_with_records(other);
    std::vector<std::int64_t> both;
    std::ranges::set_intersection(first, second, std::back_inserter(both));
    return static_cast<double>(both.size()) / static_cast<double>(first.size() + second.size() - both.size());
}

void check_control_period(const ComparedCampaign& campaign, const ComparedCampaign& control,
                          Monitor& monitor) {
    for (const ComparedCampaign* one : {&campaign, &control}) {
        if (!one->has_times())
            throw InputError({one->source},
                             "these records have no times, so no control can be matched to their period. Add "
                             "time to data.columns.");
    }
    if (have_same_period(campaign, control)) return;
    const double share = shared_days(campaign.curve, control.curve);
    const auto found = fmt::format(
        "the control's period is {}, and that of {} is {}. They have only {:.0f} % of their days with "
        "records in common",
        control.period_text(), campaign.source, campaign.period_text(), 100 * share);
    if (share < 0.6)
        throw InputError(
            {control.source},
            found +
                ". A control removes the seasonal effect only if it covers the same two periods. Give the "
                "control's results for the base period first, and then its results for the other period.");
    monitor.warning(fmt::format("{}: {}, so a part of the seasonal effect remains in the difference.",
                                control.source, found));
}

void check_control(const Comparison& comparison, Monitor& monitor) {
    const auto& campaigns = comparison.campaigns;
    const ComparedCampaign& before = campaigns[comparison.others + 1];
    const ComparedCampaign& after = campaigns.back();
    check_control_period(campaigns.front(), before, monitor);
    for (std::size_t other = 1; other <= comparison.others; ++other)
        check_control_period(campaigns[other], after, monitor);
    if (!before.turbine().empty() && !after.turbine().empty() && before.turbine() != after.turbine())
        throw InputError(
            {after.source},
            fmt::format(
                "this is the turbine {}, but {} is {}. The control must be the same turbine in both periods.",
                in_quotes(after.turbine()), before.source, in_quotes(before.turbine())));
    const auto is_alike = [](const ComparedCampaign& one, const ComparedCampaign& other) {
        return one.curve.binned.means.y == other.curve.binned.means.y &&
               one.curve.binned.means.x == other.curve.binned.means.x;
    };
    if (is_alike(before, campaigns[0]) && is_alike(after, campaigns[1]))
        monitor.warning(
            fmt::format("{}: the control has the same curves as the turbine under test, so no difference can "
                        "remain. Name the results of another turbine.",
                        before.source));
}

void warn_of_pair(const Comparison& comparison, const ComparedCampaign& other, Monitor& monitor) {
    const ComparedCampaign& base = comparison.campaigns.front();
    const auto warn = [&](const std::string& text) { monitor.warning(other.source + ": " + text); };
    if (!comparison.has_control() && base.has_times() && other.has_times() && !have_same_period(base, other))
        warn(fmt::format(
            "this campaign's period is {}, and that of {} is {}. The season alone can change a power curve "
            "by a few per cent. This can hide a real change, or look like one, and the uncertainty does not "
            "cover all of it. Use a control turbine to remove the seasonal effect.",
            other.period_text(), base.source, base.period_text()));
    if (!base.turbine().empty() && !other.turbine().empty() &&
        (base.turbine() == other.turbine()) != comparison.is_same_turbine)
        warn(comparison.is_same_turbine
                 ? fmt::format("this is the turbine {}, and {} is {}. If these are two turbines, leave out "
                               "--same turbine. Otherwise the uncertainty is too small.",
                               in_quotes(other.turbine()), base.source, in_quotes(base.turbine()))
                 : fmt::format("this is the same turbine as in {}. Unless its anemometer or its power meter "
                               "was changed, add --same turbine, so that their errors cancel.",
                               base.source));
    if (other.curve.averaging != base.curve.averaging)
        warn(
            fmt::format("this campaign's records are means over {:g} s, and those of {} are means over {:g} "
                        "s. This difference alone changes a power curve.",
                        other.curve.averaging, base.source, base.curve.averaging));
    if (function_prefix(*base.results, comparison.curve).empty() !=
        function_prefix(*other.results, comparison.curve).empty())
        warn(
            fmt::format("either this campaign or {} has a transfer function, but not both. Their wind speeds "
                        "may therefore not be comparable.",
                        base.source));
    for (const char* size : {"rated_power", "rotor_diameter"}) {
        if (std::abs(other.results->number(size) / base.results->number(size) - 1) < 0.01) continue;
        return warn(fmt::format("this turbine has a different rated power or rotor diameter from that of {}.",
                                base.source));
    }
}

void warn_of_campaign(const ComparedCampaign& campaign, const std::string& curve, Monitor& monitor) {
    const Dataset& results = *campaign.results;
    const auto warn = [&](const std::string& text) { monitor.warning(campaign.source + ": " + text); };
    constexpr double invalid_outcome = 3;
    if (curve == "spinner" &&
        std::ranges::count(results.optional_numbers("check_outcome"), invalid_outcome) > 0)
        warn(
            "this campaign's checks show that the transfer function is not valid on this turbine, so this "
            "comparison is not valid either.");
    if (const auto names = laboratory::uncalibrated_instruments(results); !names.empty())
        warn(fmt::format(
            "this campaign was measured without a valid calibration of {}. Its own report gives the dates.",
            joined(gather(names, in_quotes), ", ")));
    if (!campaign.has_times())
        warn(
            "this campaign's records have no times, so it is not known whether the campaigns cover the same "
            "season. Its blocks of days are formed from the order of its records, independently of the other "
            "campaigns.");
    if (!is_of_first_release(results)) return;
    const bool has_function = !function_prefix(results, curve).empty();
    warn(
        fmt::format("these results were written by the first release of spinwind. They do not include the "
                    "turbine's name, the warnings of their run or a checksum, so none of these is checked.{} "
                    "Run the campaign again to add them.",
                    has_function ? " They also do not include the origin of the transfer function. If their "
                                   "u_Uhor came from a simulation with a k1 term, u_Uhor is too large. This "
                                   "matters where it does not cancel in the comparison."
                                 : ""));
}

}  // namespace

bool have_same_period(const ComparedCampaign& one, const ComparedCampaign& other) {
    return one.has_times() && other.has_times() && shared_days(one.curve, other.curve) >= 0.8;
}

void check_comparison(const Comparison& comparison, Monitor& monitor) {
    const auto& campaigns = comparison.campaigns;
    for (std::size_t other = 1; other <= comparison.others; ++other)
        require_same_definition(campaigns.front(), campaigns[other], comparison.curve);
    if (comparison.has_control()) {
        for (const auto& control : std::span(campaigns).last(2))
            require_same_definition(campaigns.front(), control, comparison.curve);
        check_control(comparison, monitor);
    }
    for (std::size_t other = 1; other <= comparison.others; ++other)
        warn_of_pair(comparison, campaigns[other], monitor);
    for (const ComparedCampaign& campaign : campaigns) warn_of_campaign(campaign, comparison.curve, monitor);
}

}  // namespace spinwind::measure
