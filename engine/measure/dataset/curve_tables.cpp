#include <algorithm>
#include <cmath>
#include <set>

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
}

void add_annual_energy(const Analysis& analysis, TermVariables& variables, Dataset& dataset) {
    std::vector<AnnualEnergy> rows;
    for (const auto& curve : analysis.curves)
        rows.insert(rows.end(), curve.energy.begin(), curve.energy.end());
    dataset.add_axis("mean_wind", "m s-1", "mean of the Rayleigh distribution",
                     gather(analysis.curves.front().energy, &AnnualEnergy::mean_wind));
    dataset.tables.push_back(
        {"aep.csv", {"curve", "mean_wind"}, {{"curve", "curve"}, {"mean_wind_m_s", "mean_wind"}}});
    const ColumnAdder add{dataset, "aep_", rows};
    add("measured", in::mwh, "annual energy within the measured speeds", &AnnualEnergy::measured);
    add("extrapolated", in::mwh, "annual energy with the last bin's power held to cut-out",
        &AnnualEnergy::extrapolated);
    add("u", in::mwh, "standard uncertainty of the measured AEP",
        [](const auto& row) { return std::hypot(row.u_a, row.u_b); });
    add("complete", in::one, "1 if the measured AEP is near enough to the extrapolated",
        [](const auto& row) { return static_cast<std::int8_t>(row.complete); });
    add("u_a", in::mwh, "standard uncertainty of category A", &AnnualEnergy::u_a);
    add("u_b", in::mwh, "standard uncertainty of category B", &AnnualEnergy::u_b);
    variables.by_budget["aep"] = add.components(variables.terms, in::mwh, "u_", &AnnualEnergy::components);
}

void add_comparison(const Analysis& analysis, Dataset& dataset) {
    std::vector<std::pair<AnnualEnergy, AnnualEnergy>> pairs;
    for (std::size_t i = 0; i < analysis.curves[0].energy.size(); ++i)
        pairs.emplace_back(analysis.curves[0].energy[i], analysis.curves[1].energy[i]);
    dataset.tables.push_back({"aep_comparison.csv", {"mean_wind"}, {{"mean_wind_m_s", "mean_wind"}}});
    const ColumnAdder compare{dataset, "aep_difference_", pairs};
    compare("measured", in::percent, "the spinner's measured AEP over the reference's, less 1",
            [](const auto& pair) { return 100 * (pair.second.measured / pair.first.measured - 1); });
    compare("extrapolated", in::percent, "the same of the extrapolated AEP",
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
    add("difference", in::kw, "the spinner's less the reference's",
        [](const auto& bin) { return bin.spinner - bin.reference; });
    add("limit", in::kw, "largest difference that passes the self-consistency check",
        &CurveDifference::limit);
}

/// In every row, so that it stays with the function however the file is handed on.
void add_origin(const TransferFunction& function, Dataset& dataset) {
    const TransferOrigin& origin = function.origin;
    const auto add = [columns = ColumnAdder{dataset, "transfer_", function.bins}](
                         const std::string& name, FileUnit unit, const char* description, const auto& value) {
        columns("origin_" + name, unit, description, [&value](const auto& /*bin*/) { return value; });
    };
    add("campaign", in::text, "campaign that measured the function", origin.campaign);
    add("turbine", in::text, "turbine that it was measured on", origin.turbine);
    add("start", in::text, "start of its first record", origin.start);
    add("end", in::text, "end of its last record", origin.end);
    add("rated_power", in::kw, "rated power of that turbine", origin.rated_power);
    add("rotor_diameter", in::metres, "rotor diameter of that turbine", origin.rotor_diameter);
    add("hub_height", in::metres, "hub height of that turbine", origin.hub_height);
    add("k1", in::one, "k1 that its speeds were measured with", origin.constants.k1);
    add("k_alpha", in::one, "k_alpha that its speeds were measured with", origin.constants.k_alpha);
    add("tilt", in::deg, "shaft tilt that its speeds were measured with", origin.constants.tilt_deg);
    add("uhor_source", in::text, "where its u_Uhor came from", origin.uhor_source);
}

}  // namespace

void add_transfer_tables(const Analysis& analysis, TermVariables& variables, Dataset& dataset) {
    if (!analysis.transfer) return;
    const TransferFunction& function = *analysis.transfer;
    start_table(
        dataset, "transfer_function.csv", "bin_m_s",
        {"transfer_bin", {}, "m s-1", "centre of the bin", gather(function.bins, &TransferBin::centre)});
    const ColumnAdder add{dataset, "transfer_", function.bins};
    const auto flag = [](bool TransferBin::*member) {
        return [member](const TransferBin& bin) { return static_cast<std::int8_t>(bin.*member); };
    };
    add("records", in::one, "records in the bin", &TransferBin::records);
    add("reference", in::m_s, "free wind speed", &TransferBin::reference);
    add("spinner", in::m_s, "wind speed of the spinner anemometer", &TransferBin::spinner);
    add("u", in::m_s, "combined standard uncertainty",
        [](const auto& bin) { return combined(bin.components); });
    add("u_reference", in::m_s, "standard uncertainty of the reference, with all its terms",
        &TransferBin::u_reference);
    add("u_spinner", in::m_s, "standard uncertainty of the spinner anemometer, with all its terms",
        &TransferBin::u_spinner);
    variables.by_budget["transfer_function"] =
        add.components(variables.terms, in::m_s, "u_", &TransferBin::components);
    if (function.induction)
        add("measured_reference", in::m_s, "mean reference speed, before the fit",
            &TransferBin::measured_reference);
    add("u_uhor_extrapolated", in::one, "1 beyond the simulated wind speeds",
        flag(&TransferBin::extrapolated));
    add("bridged", in::one, "1 if interpolated between its neighbours", flag(&TransferBin::bridged));
    add("pooled", in::one, "1 if made of several bins", flag(&TransferBin::pooled));
    add("averaging", in::seconds, "averaging time of the records",
        [&function](const auto& /*bin*/) { return function.averaging_seconds; });
    variables.by_budget["stored_function"] =
        add.components(variables.terms, in::m_s, "u_stored_", &TransferBin::stored_terms);
    add_origin(function, dataset);
}

void add_curve_tables(const Analysis& analysis, TermVariables& variables, Dataset& dataset) {
    if (analysis.curves.empty()) return;
    add_power_curves(analysis, variables, dataset);
    add_annual_energy(analysis, variables, dataset);
    const auto category_a =
        std::ranges::find(variables.terms, "a", &TermDescription::name) - variables.terms.begin();
    variables.by_budget["power"].at(category_a) = "curve_u_a";
    variables.by_budget["aep"].at(category_a) = "aep_u_a";
    if (analysis.curves.size() > 1) add_comparison(analysis, dataset);
    if (!analysis.yaw_loss) return;
    dataset.tables.push_back({"yaw_loss.csv", {"mean_wind"}, {{"mean_wind_m_s", "mean_wind"}}});
    ColumnAdder{dataset, "yaw_annual_", analysis.yaw_loss->annual_shares}(
        "loss", in::percent, "AEP lost to the mean yaw misalignment",
        [](double share) { return 100 * share; });
}

}  // namespace spinwind::measure
