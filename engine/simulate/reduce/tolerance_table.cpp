#include "engine/simulate/reduce/tolerance_table.hpp"

#include <algorithm>

#include "engine/core/gather.hpp"

namespace spinwind {
namespace {

/// In the order of `Tolerance::Verdict`.
constexpr std::array tolerance_verdicts{"limited", "unlimited", "none"};

struct ToleranceRow {
    std::string input, description, key, unit;
    double now;
    Tolerance tolerance;  ///< In that unit.
    bool is_of_mounting = false;
};

ToleranceRow row_of_input(const BudgetInput& input, Tolerance tolerance) {
    const TermKind& kind = input.kind;
    if (kind.name == wind_tunnel_term)
        return {kind.key, kind.label, "budget.inputs." + kind.key, "factor", 1, tolerance};
    tolerance.largest /= kind.unit.in_si;
    // With ".u" a value keeps the input's distribution and correlation. No path can hold a name with a dot.
    std::string key = "budget.inputs." + kind.key + ".u";
    if (kind.is_users_own)
        key = "budget.extra." + kind.name + (kind.unit.is_of_wind_speed ? ".percent" : ".m_s");
    if (kind.name.find_first_of(".=") != std::string::npos) key.clear();
    return {kind.is_users_own ? kind.name : kind.key,
            kind.label,
            key,
            kind.unit.name,
            input.u / kind.unit.in_si,
            tolerance,
            kind.is_of_mounting};
}

}  // namespace

void add_tolerance_table(const Scenario& scenario, const UncertaintyTarget& target,
                         const Tolerances& tolerances, Dataset& dataset) {
    std::vector<ToleranceRow> rows;
    for (std::size_t i = 0; i < tolerances.of_inputs.size(); ++i) {
        if (const auto& tolerance = tolerances.of_inputs[i])
            rows.push_back(row_of_input(scenario.budget.inputs[i], *tolerance));
    }
    rows.push_back(
        {"mounting", "all errors of the mounting together", "", "factor", 1, tolerances.of_mounting});
    // A value at the limit of its key must not pass that limit by its rounding.
    for (ToleranceRow& row : rows) {
        if (row.unit == "factor") row.tolerance.largest *= 1 - 1e-11;
    }

    dataset.add_number("target", "percent", "largest accepted ratio of u_Uhor to the wind speed",
                       100 * target.share);
    dataset.add({"in_target",
                 {"wind_speed"},
                 "1",
                 "1 if the target must hold at this wind speed",
                 gather(indices(scenario.wind_speeds.size()), [&target](std::size_t speed) {
                     return static_cast<std::int8_t>(std::ranges::binary_search(target.speeds, speed));
                 })});
    dataset.add_axis("tolerance", "", "input that may change", gather(rows, &ToleranceRow::input));
    dataset.tables.push_back({"tolerances.csv", {"tolerance"}, {{"input", "tolerance"}}});
    const auto variable = [&rows](const std::string& name, const char* units, const char* description,
                                  auto value_of) {
        return Variable{"tolerance_" + name, {"tolerance"}, units, description, gather(rows, value_of)};
    };
    dataset.add_column(
        "now", variable("now", "", "standard uncertainty of the input in the scenario, in the input's unit",
                        &ToleranceRow::now));
    dataset.add_column(
        "largest",
        variable("largest", "", "largest standard uncertainty that meets the target, in the input's unit",
                 [](const auto& row) { return row.tolerance.largest; }));
    dataset.add_column("unit", variable("unit", "", "unit of the input", &ToleranceRow::unit));
    dataset.add_column(
        "verdict",
        variable("verdict", "",
                 "limited; unlimited, if every value that was tried meets the target; or none, if no value "
                 "meets it",
                 [](const auto& row) {
                     return std::string(tolerance_verdicts[static_cast<std::size_t>(row.tolerance.verdict)]);
                 }));
    dataset.add_column("wind_speed_m_s", variable("wind_speed", "m s-1", "wind speed that sets the limit",
                                                  [](const auto& row) { return row.tolerance.wind_speed; }));
    dataset.add_column(
        "u_uhor_without_percent",
        variable("u_uhor_without", "percent",
                 "largest ratio of u_Uhor to the wind speed when this input's uncertainty is 0",
                 [](const auto& row) { return 100 * row.tolerance.least_share; }));
    dataset.add_column("key", variable("key", "", "key of the input in the scenario", &ToleranceRow::key));
    dataset.add(variable("description", "", "source of the uncertainty", &ToleranceRow::description));
    dataset.add(variable("in_mounting", "1",
                         "1 if the common factor on the mounting errors applies to the input",
                         [](const auto& row) { return static_cast<std::int8_t>(row.is_of_mounting); }));
}

}  // namespace spinwind
