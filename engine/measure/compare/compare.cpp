#include "engine/measure/compare/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/measure/compare/shared_errors.hpp"
#include "engine/measure/compare/wind_tables.hpp"

namespace spinwind::measure {
namespace {

struct ControlledDifference : Difference {
    double without_control = no_value, of_control = no_value, covered_by_control = no_value;
};

/// Of one other campaign from the base.
struct Finding {
    std::vector<ControlledDifference> differences;  ///< By distribution.
    std::map<std::string, std::vector<TermShare>> terms;
    double block_days = 0, blocks = 0;
    bool periods_differ = false, shares_function = false;
};

std::vector<Difference> required_differences(const ComparedCampaign& base, const ComparedCampaign& other,
                                             const EnergyScale& scale) {
    auto differences = scale.differences(base.curve.binned, other.curve.binned);
    if (std::ranges::any_of(differences, [](const Difference& one) { return !std::isnan(one.share); }))
        return differences;
    const auto reach = [](const ComparedCampaign& one) {
        return fmt::format("from {:.2f} to {:.2f} m/s", one.curve.binned.means.x.front(),
                           one.curve.binned.means.x.back());
    };
    const bool has_bins = !scale.common_bins(base.curve.binned, other.curve.binned).empty();
    throw InputError({other.source},
                     fmt::format("this curve and that of {} have no bin in common{}. This curve runs {}, and "
                                 "the other runs {}. Check the filters, or measure for longer.",
                                 base.source, has_bins ? " in which the base turbine produces power" : "",
                                 reach(other), reach(base)));
}

/// Records without times all start in 1970. They are moved apart, so that they are drawn apart.
void separate_timeless_records(Comparison& comparison) {
    std::int64_t free_from = 0;
    for (const auto& campaign : comparison.campaigns)
        free_from = std::max(free_from, campaign.curve.records.back().second);
    for (auto& campaign : comparison.campaigns) {
        if (campaign.has_times()) continue;
        free_from += static_cast<std::int64_t>(block_days_limits.high * 86'400);
        for (CurveRecord& record : campaign.curve.records) record.second += free_from;
        free_from = campaign.curve.records.back().second;
    }
}

std::vector<BlockScatter> statistical_uncertainties(const CurveSet& curves, const Calendar& calendar,
                                                    const EnergyScale& scale) {
    const auto sums =
        gather(curves, [&calendar](const StoredCurve* curve) { return BlockSums({curve}, calendar); });
    const auto ratios_of = [&](const Draw& draw) {
        auto ratios = scale.ratios(sums[0].curve_of(draw), sums[1].curve_of(draw));
        if (sums.size() > 2)
            std::ranges::transform(ratios, scale.ratios(sums[2].curve_of(draw), sums[3].curve_of(draw)),
                                   ratios.begin(), std::divides());
        return ratios;
    };
    return bootstrap(calendar, scale.winds().size(),
                     [&](const std::vector<Draw>& draws) { return gather(draws, ratios_of); });
}

void take_out_control(const std::vector<Difference>& of_control,
                      std::vector<ControlledDifference>& differences) {
    for (std::size_t wind = 0; wind < differences.size(); ++wind) {
        ControlledDifference& own = differences[wind];
        own.without_control = own.share;
        own.of_control = of_control[wind].share;
        own.covered_by_control = of_control[wind].covered;
        own.share = (1 + own.share) / (1 + own.of_control) - 1;
        own.extrapolated = (1 + own.extrapolated) / (1 + of_control[wind].extrapolated) - 1;
    }
}

/// The season's effect depends on the wind speed, so the control must have about the same bins.
void check_control_bins(const std::vector<ControlledDifference>& differences, const ComparedCampaign& control,
                        Monitor& monitor) {
    const auto mismatch = [](const ControlledDifference& one) {
        return std::fmax(std::abs(std::log(one.covered_by_control / one.covered)), 0);
    };
    const ControlledDifference worst = std::ranges::max(differences, {}, mismatch);
    if (mismatch(worst) > std::log(1.5))
        monitor.warning(
            fmt::format("{}: the bins of the control turbine cover {:.0f} % of the annual energy, but those "
                        "of the turbine under test cover {:.0f} %. The control therefore measures the "
                        "seasonal effect at other wind speeds, and the result may be wrong by more than its "
                        "uncertainty. Use the same filters for both turbines.",
                        control.source, 100 * worst.covered_by_control, 100 * worst.covered));
}

Finding find_difference(const Comparison& comparison, std::size_t other, Monitor& monitor) {
    const auto campaigns =
        gather(comparison.members(other), [&](std::size_t i) { return &comparison.campaigns[i]; });
    const double cut_out =
        std::ranges::min(gather(campaigns, [](const auto* one) { return one->curve.cut_out; }));
    const EnergyScale scale(winds_of(*campaigns[0]->results), campaigns[0]->curve.bin_width, cut_out);
    Finding found;
    found.differences = gather(required_differences(*campaigns[0], *campaigns[1], scale),
                               [](const Difference& difference) { return ControlledDifference{difference}; });
    if (comparison.has_control()) {
        take_out_control(required_differences(*campaigns[2], *campaigns[3], scale), found.differences);
        check_control_bins(found.differences, *campaigns[2], monitor);
    }
    const auto curves = gather(campaigns, [](const ComparedCampaign* campaign) { return &campaign->curve; });
    const Calendar calendar(curves, curves, comparison.block_days);
    const auto* shortest = *std::ranges::min_element(
        campaigns, {}, [&calendar](const auto* one) { return calendar.blocks_of(one->curve); });
    if (const auto warning = calendar.warning("the campaign"); !warning.empty())
        monitor.warning(shortest->source + ": " + warning);
    const auto scatters = statistical_uncertainties(curves, calendar, scale);
    found.terms = term_shares(comparison, other, scale);
    for (std::size_t wind = 0; wind < found.differences.size(); ++wind) {
        Difference& difference = found.differences[wind];
        difference.statistical = scatters[wind];
        difference.u_category_b = 0;
        for (const auto& [label, shares] : found.terms)
            difference.u_category_b = std::hypot(difference.u_category_b, shares[wind].u);
    }
    found.block_days = calendar.days();
    found.blocks = static_cast<double>(calendar.fewest());
    found.periods_differ = !have_same_period(*campaigns[0], *campaigns[1]);
    found.shares_function = have_same_function(*campaigns[0], *campaigns[1], comparison.curve);
    return found;
}

void add_findings(const Comparison& comparison, const std::vector<Finding>& findings, Dataset& dataset) {
    dataset.add_axis(
        "other", "", "campaign that is compared with the base",
        gather(std::span(comparison.campaigns).subspan(1, comparison.others), &ComparedCampaign::name));
    add_wind_tables(CsvTable{"comparison.csv", {"other"}, {{"name", "other"}}}, "",
                    gather(findings, &Finding::differences), dataset, [&comparison](const auto& add) {
                        add_difference_columns(add);
                        if (!comparison.has_control()) return;
                        add("difference_without_control", in::percent,
                            "difference in energy before the correction by the control turbine",
                            [](const ControlledDifference& row) { return 100 * row.without_control; });
                        add("control_difference", in::percent,
                            "difference in energy of the control turbine between the same periods",
                            [](const ControlledDifference& row) { return 100 * row.of_control; });
                        add("control_energy_covered", in::percent,
                            "share of the control's extrapolated AEP in the bins compared",
                            [](const ControlledDifference& row) { return 100 * row.covered_by_control; });
                    });
    const auto add = [&](const char* name, const char* units, const char* description, Values values) {
        dataset.add({name, {"other"}, units, description, std::move(values)});
    };
    const auto flags = [&findings](bool Finding::*member) {
        return gather(findings,
                      [member](const Finding& one) { return static_cast<std::int8_t>(one.*member); });
    };
    add("block_days", "day", "length of the blocks", gather(findings, &Finding::block_days));
    add("blocks", "1", "number of blocks in the campaign that has the fewest",
        gather(findings, &Finding::blocks));
    add("periods_differ", "1", "1 unless the campaign is known to have the same period as the base",
        flags(&Finding::periods_differ));
    add("shares_function", "1", "1 if the campaign has the same transfer function as the base",
        flags(&Finding::shares_function));
}

void add_term_shares(const std::vector<Finding>& findings, Dataset& dataset) {
    std::set<std::string> labels;
    for (const Finding& finding : findings) {
        for (const auto& [label, shares] : finding.terms) labels.insert(label);
    }
    std::vector<std::vector<TermShare>> rows;
    for (const Finding& finding : findings) {
        for (const std::string& label : labels)
            rows.push_back(finding.terms.contains(label)
                               ? finding.terms.at(label)
                               : std::vector(finding.differences.size(), TermShare{no_value, no_value}));
    }
    dataset.add_axis("term", "", "term of category B", std::vector(labels.begin(), labels.end()));
    add_wind_tables(
        CsvTable{
            "comparison_terms.csv", {"other", "term"}, {{"name", "other"}, {"term", "term"}}, "u_percent"},
        "term_", rows, dataset, [](const auto& add) {
            add("u", in::percent, "standard uncertainty of the difference from this term",
                [](const TermShare& row) { return 100 * row.u; });
            add("u_unshared", in::percent,
                "standard uncertainty from this term if the campaigns shared no error",
                [](const TermShare& row) { return 100 * row.u_unshared; });
        });
}

void add_campaigns(const Comparison& comparison, const EnergyScale& scale, Dataset& dataset) {
    const auto& campaigns = comparison.campaigns;
    start_table(dataset, "campaigns.csv", "name",
                {"campaign",
                 {},
                 "",
                 "the base, the other campaigns, and the two campaigns of the control, if any",
                 gather(campaigns, &ComparedCampaign::name)});
    const ColumnAdder add{dataset, "campaign_", campaigns};
    add("title", in::text, "name in the campaign file",
        [](const auto& one) { return one.results->attribute_text("name"); });
    add("turbine", in::text, "name of the turbine, if the campaign gives it", &ComparedCampaign::turbine);
    add("start", in::text, "start of the first record",
        [](const auto& one) { return one.results->texts("start").at(0); });
    add("end", in::text, "end of the last record",
        [](const auto& one) { return one.results->texts("end").at(0); });
    add("records", in::one, "number of records in the power curve",
        [](const auto& one) { return static_cast<double>(one.curve.records.size()); });
    add("mean_yaw", in::deg, "vector mean of the yaw misalignment",
        [](const auto& one) { return one.results->number("mean_yaw"); });
    add("source", in::text, "where the results were read from", &ComparedCampaign::source);
    add_binned_curves({"power_curves.csv", {"campaign"}, {{"name", "campaign"}}},
                      gather(campaigns, [](const auto& one) { return &one.curve.binned; }), scale, dataset);
}

Dataset comparison_dataset(const Comparison& comparison, Monitor& monitor) {
    const auto& campaigns = comparison.campaigns;
    const Dataset& base = *campaigns.front().results;
    const EnergyScale scale(winds_of(base), campaigns.front().curve.bin_width,
                            campaigns.front().curve.cut_out);
    const auto findings = gather(indices(comparison.others), [&](std::size_t other) {
        return find_difference(comparison, other, monitor);
    });
    Dataset dataset = Dataset::of_results(
        "comparison",
        fmt::format("{} against {}",
                    comparison.others == 1 ? campaigns[1].name : counted(comparison.others, "campaign"),
                    campaigns[0].name),
        comparison.files);
    const auto flag = [](bool is_set) { return std::int64_t{is_set ? 1 : 0}; };
    auto& attributes = dataset.attributes;
    attributes["curve"] = comparison.curve;
    attributes["block_days_asked"] = comparison.block_days;
    attributes["same_turbine"] = flag(comparison.is_same_turbine);
    attributes["same_mast"] = flag(comparison.is_same_mast);
    attributes["has_control"] = flag(comparison.has_control());
    attributes["simulated"] = flag(std::ranges::any_of(
        campaigns, [](const auto& one) { return one.results->attribute_number("simulated") != 0; }));
    add_winds(scale.winds(), dataset);
    copy_normalisation(base, dataset);
    add_findings(comparison, findings, dataset);
    add_term_shares(findings, dataset);
    add_campaigns(comparison, scale, dataset);
    return dataset;
}

}  // namespace

std::vector<std::filesystem::path> files_compared_by(Settings settings) {
    Monitor silent;
    return gather(named_campaigns(Setting(settings, comparison_keys(), silent)), [](const Setting& named) {
        return named.results() ? std::filesystem::path() : result_file_at(named.path());
    });
}

Dataset compare(Settings settings, Monitor& monitor, std::size_t threads) {
    return compute(monitor, threads, [&settings](Monitor& keeper) {
        Comparison comparison = read_comparison(settings, keeper);
        return using_stored(joined(gather(comparison.campaigns, &ComparedCampaign::source), " or "), [&] {
            check_comparison(comparison, keeper);
            separate_timeless_records(comparison);
            return comparison_dataset(comparison, keeper);
        });
    });
}

}  // namespace spinwind::measure
