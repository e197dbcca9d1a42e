#include "engine/measure/dataset/table_columns.hpp"

namespace spinwind::measure {
namespace {

/// In every row, so that it stays with the function however the file is handed on.
void add_origin(const TransferFunction& function, Dataset& dataset) {
    const TransferOrigin& origin = function.origin;
    const auto add = [columns = ColumnAdder{dataset, "transfer_", function.bins}](
                         const std::string& name, FileUnit unit, const char* description, const auto& value) {
        columns("origin_" + name, unit, description, [&value](const auto& /*bin*/) { return value; });
    };
    add("campaign", in::text, "campaign that measured the function", origin.campaign);
    add("turbine", in::text, "turbine that the function was measured on", origin.turbine);
    add("start", in::text, "start of the first record of that campaign", origin.start);
    add("end", in::text, "end of the last record of that campaign", origin.end);
    add("rated_power", in::kw, "rated power of that turbine", origin.rated_power);
    add("rotor_diameter", in::metres, "rotor diameter of that turbine", origin.rotor_diameter);
    add("hub_height", in::metres, "hub height of that turbine", origin.hub_height);
    add("k1", in::one, "k1 that the function was measured with", origin.constants.k1);
    add("k_alpha", in::one, "k_alpha that the function was measured with", origin.constants.k_alpha);
    add("tilt", in::deg, "shaft tilt that the function was measured with", origin.constants.tilt_deg);
    add("uhor_source", in::text, "source of the function's u_Uhor", origin.uhor_source);
}

auto flag_of(bool TransferBin::*member) {
    return [member](const TransferBin& bin) { return static_cast<std::int8_t>(bin.*member); };
}

/// The first columns of a function's table. `start` goes before the names of its file and variables. Gives
/// the variables of the terms.
std::vector<std::string> start_function(const std::string& start, const std::string& anemometer,
                                        const TransferFunction& function, const TermVariables& variables,
                                        Dataset& dataset) {
    const std::string prefix = start + "transfer_";
    start_table(
        dataset, prefix + "function.csv", "bin_m_s",
        {prefix + "bin", {}, "m s-1", "centre of the bin", gather(function.bins, &TransferBin::centre)});
    const ColumnAdder<std::vector<TransferBin>> add{dataset, prefix, function.bins};
    add("records", in::one, "records in the bin", &TransferBin::records);
    add("reference", in::m_s, "free wind speed", &TransferBin::reference);
    add(anemometer, in::m_s, "wind speed of the " + anemometer + " anemometer", &TransferBin::spinner);
    add("u", in::m_s, "combined standard uncertainty",
        [](const auto& bin) { return combined(bin.components); });
    add("u_reference", in::m_s, "standard uncertainty of the reference, with all its terms",
        &TransferBin::u_reference);
    add("u_" + anemometer, in::m_s,
        "standard uncertainty of the " + anemometer + " anemometer, with all its terms",
        &TransferBin::u_spinner);
    return add.components(variables.terms, in::m_s, "u_", &TransferBin::components);
}

void add_bin_flags(const ColumnAdder<std::vector<TransferBin>>& add) {
    add("bridged", in::one, "1 if interpolated between its neighbours", flag_of(&TransferBin::bridged));
    add("pooled", in::one, "1 if made of several bins", flag_of(&TransferBin::pooled));
}

void add_spinners_function(const TransferFunction& function, TermVariables& variables, Dataset& dataset) {
    variables.by_budget["transfer_function"] = start_function("", "spinner", function, variables, dataset);
    const ColumnAdder add{dataset, "transfer_", function.bins};
    if (function.induction)
        add("measured_reference", in::m_s, "mean reference speed, before the fit",
            &TransferBin::measured_reference);
    add("u_uhor_extrapolated", in::one, "1 beyond the simulated wind speeds",
        flag_of(&TransferBin::extrapolated));
    add_bin_flags(add);
    add("averaging", in::seconds, "averaging time of the records",
        [&function](const auto& /*bin*/) { return function.averaging_seconds; });
    variables.by_budget["stored_function"] =
        add.components(variables.terms, in::m_s, "u_stored_", &TransferBin::stored_terms);
    add_origin(function, dataset);
}

}  // namespace

void add_transfer_tables(const Analysis& analysis, TermVariables& variables, Dataset& dataset) {
    if (analysis.transfer) add_spinners_function(*analysis.transfer, variables, dataset);
    if (!analysis.nacelle_transfer) return;
    const TransferFunction& function = *analysis.nacelle_transfer;
    variables.by_budget["nacelle_function"] =
        start_function("nacelle_", "nacelle", function, variables, dataset);
    add_bin_flags({dataset, "nacelle_transfer_", function.bins});
}

}  // namespace spinwind::measure
