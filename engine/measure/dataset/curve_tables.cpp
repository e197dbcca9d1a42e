#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <span>

#include "engine/measure/dataset/table_columns.hpp"

namespace spinwind::measure {
namespace {

void add_power_curves(const Analysis& analysis, TermVariables& variables, Dataset& dataset) {
    std::set<double> centres;
    for (const auto& curve : analysis.curves) {
        for (const auto& bin : curve.bins) centres.insert(bin.centre);
    }
    std::vector<CurveBin> rows;
    for (const auto& curve : analysis.curves) {
        for (const double centre : centres) {
            const auto bin = std::ranges::find(curve.bins, centre, &CurveBin::centre);
            rows.push_back(bin != curve.bins.end() ? *bin
                                                   : CurveBin{centre, no_value, no_value, no_value, no_value,
                                                              no_value, no_value});
        }
    }
    dataset.add_axis("curve", "", "the wind speed that a power curve is binned on",
                     gather(analysis.curves, &PowerCurve::name));
    dataset.add_axis("curve_bin", "m s-1", "centre of the bin", std::vector(centres.begin(), centres.end()));
    dataset.tables.push_back({"power_curve.csv",
                              {"curve", "curve_bin"},
                              {{"curve", "curve"}, {"bin_m_s", "curve_bin"}},
                              "records"});
    const ColumnAdder add{dataset, "curve_", rows};
    const auto total = [](Components CurveBin::*part) {
        return [part](const CurveBin& bin) { return (bin.*part).empty() ? no_value : combined(bin.*part); };
    };
    add("records", in::one, "records in the bin", &CurveBin::records);
    add("wind_speed", in::m_s, "mean normalised wind speed", &CurveBin::speed);
    add("power", in::kw, "mean normalised power", &CurveBin::power);
    add("cp", in::one, "power coefficient", &CurveBin::cp);
    add("u_a", in::kw, "standard uncertainty of category A", &CurveBin::u_a);
    add("u_b", in::kw, "standard uncertainty of category B", total(&CurveBin::of_curve));
    add("u", in::kw, "combined standard uncertainty", &CurveBin::u);
    add("centre_power", in::kw, "power at the bin's centre, on a cubic spline", &CurveBin::centre_power);
    variables.by_budget["power"] = add.components(variables.terms, in::kw, "u_", &CurveBin::of_curve);
    add("u_wind_speed", in::m_s, "combined standard uncertainty of the wind speed", total(&CurveBin::wind));
    variables.by_budget["wind_speed"] = add.components(variables.terms, in::m_s, "u_", &CurveBin::wind);
    add("u_uhor_extrapolated", in::one, "1 beyond the simulated wind speeds",
        [](const auto& bin) { return static_cast<std::int8_t>(bin.extrapolated); });
    if (!analysis.curves.front().normalised_power.empty())
        add("zero_turbulence_power", in::kw, "power without turbulence", &CurveBin::zero_turbulence_power);
}

/// Of all curves: for the site's distribution, or for all others.
std::vector<AnnualEnergy> energies_of(std::span<const PowerCurve> curves, bool of_site) {
    std::vector<AnnualEnergy> rows;
    for (const auto& curve : curves)
        std::ranges::copy_if(curve.energy, std::back_inserter(rows), [of_site](const AnnualEnergy& energy) {
            return energy.wind.is_weibull() == of_site;
        });
    return rows;
}

/// Gives the variables of the terms.
std::vector<std::string> add_energy_columns(const char* prefix, const std::vector<AnnualEnergy>& rows,
                                            const TermVariables& variables, Dataset& dataset) {
    const ColumnAdder add{dataset, prefix, rows};
    add("measured", in::mwh, "annual energy within the measured speeds", &AnnualEnergy::measured);
    add("extrapolated", in::mwh, "annual energy with the last bin's power held to cut-out",
        &AnnualEnergy::extrapolated);
    add("u", in::mwh, "standard uncertainty of the measured AEP",
        [](const auto& row) { return std::hypot(row.u_a, row.u_b); });
    add("complete", in::one, "1 if the measured AEP is near enough to the extrapolated",
        [](const auto& row) { return static_cast<std::int8_t>(row.complete); });
    add("u_a", in::mwh, "standard uncertainty of category A", &AnnualEnergy::u_a);
    add("u_b", in::mwh, "standard uncertainty of category B", &AnnualEnergy::u_b);
    return add.components(variables.terms, in::mwh, "u_", &AnnualEnergy::components);
}

void add_annual_energy(const Analysis& analysis, TermVariables& variables, Dataset& dataset) {
    add_winds(gather(analysis.curves.front().energy, &AnnualEnergy::wind), dataset);
    dataset.tables.push_back(
        {"aep.csv", {"curve", "mean_wind"}, {{"curve", "curve"}, {"mean_wind_m_s", "mean_wind"}}});
    variables.by_budget["aep"] =
        add_energy_columns("aep_", energies_of(analysis.curves, false), variables, dataset);
    const auto of_site = energies_of(analysis.curves, true);
    if (of_site.empty()) return;
    dataset.tables.push_back({"site_aep.csv", {"curve"}, {{"curve", "curve"}}});
    add_energy_columns("site_aep_", of_site, variables, dataset);
}

void add_scatters(const Analysis& analysis, Dataset& dataset) {
    dataset.tables.push_back({"scatter.csv", {"curve"}, {{"curve", "curve"}}});
    const ColumnAdder add{dataset, "scatter_", analysis.scatters};
    add("records", in::one, "records that all curves have", &CurveScatter::records);
    add("wind_speed", in::m_s, "standard deviation of free wind speed minus reference speed",
        &CurveScatter::speed);
    add("power", in::kw, "standard deviation of the power about the curve", &CurveScatter::power);
}

void add_comparison(const Analysis& analysis, Dataset& dataset) {
    std::vector<std::pair<AnnualEnergy, AnnualEnergy>> pairs;
    for (std::size_t i = 0; i < dataset.numbers("mean_wind").size(); ++i)
        pairs.emplace_back(analysis.curves[0].energy[i], analysis.curves[1].energy[i]);
    dataset.tables.push_back({"aep_comparison.csv", {"mean_wind"}, {{"mean_wind_m_s", "mean_wind"}}});
    const ColumnAdder compare{dataset, "aep_difference_", pairs};
    compare("measured", in::percent,
            "relative difference of the spinner curve's measured AEP from the reference curve's",
            [](const auto& pair) { return 100 * (pair.second.measured / pair.first.measured - 1); });
    compare("extrapolated", in::percent,
            "relative difference of the spinner curve's extrapolated AEP from the reference curve's",
            [](const auto& pair) { return 100 * (pair.second.extrapolated / pair.first.extrapolated - 1); });
    if (analysis.differences.empty()) return;

    start_table(dataset, "curve_comparison.csv", "bin_m_s",
                {"comparison_bin",
                 {},
                 "m s-1",
                 "centre of the bin",
                 gather(analysis.differences, &CurveDifference::centre)});
    const ColumnAdder add{dataset, "comparison_", analysis.differences};
    add("reference", in::kw, "power of the reference curve", &CurveDifference::reference);
    add("spinner", in::kw, "power of the spinner's curve", &CurveDifference::spinner);
    add("difference", in::kw, "power of the spinner curve minus power of the reference curve",
        [](const auto& bin) { return bin.spinner - bin.reference; });
    add("limit", in::kw, "largest difference that passes the self-consistency check",
        &CurveDifference::limit);
}

}  // namespace

void add_winds(const std::vector<WindDistribution>& winds, Dataset& dataset) {
    const WindDistribution& wind = winds.back();
    dataset.add_axis(
        "mean_wind", "m s-1", "mean of the Rayleigh distribution",
        gather(std::span(winds).first(winds.size() - (wind.is_weibull() ? 1 : 0)), &WindDistribution::mean));
    if (!wind.is_weibull()) return;
    dataset.add_number("site_weibull_a", "m s-1", "scale of the site's Weibull distribution", wind.scale);
    dataset.add_number("site_weibull_k", "1", "shape of the site's Weibull distribution", wind.shape);
    dataset.add_number("site_mean_wind", "m s-1", "mean of the site's Weibull distribution", wind.mean);
}

void add_curve_tables(const Analysis& analysis, TermVariables& variables, Dataset& dataset) {
    if (analysis.curves.empty()) return;
    add_power_curves(analysis, variables, dataset);
    add_annual_energy(analysis, variables, dataset);
    const auto category_a =
        std::ranges::find(variables.terms, "a", &TermDescription::name) - variables.terms.begin();
    variables.by_budget["power"].at(category_a) = "curve_u_a";
    variables.by_budget["aep"].at(category_a) = "aep_u_a";
    if (analysis.has_reference_and_spinner_curves()) add_comparison(analysis, dataset);
    if (!analysis.scatters.empty()) add_scatters(analysis, dataset);
    if (!analysis.yaw_loss) return;
    dataset.tables.push_back({"yaw_loss.csv", {"mean_wind"}, {{"mean_wind_m_s", "mean_wind"}}});
    const auto shares =
        std::span(analysis.yaw_loss->annual_shares).first(dataset.numbers("mean_wind").size());
    ColumnAdder{dataset, "yaw_annual_", shares}("loss", in::percent, "AEP lost to the mean yaw misalignment",
                                                [](double share) { return 100 * share; });
}

}  // namespace spinwind::measure
