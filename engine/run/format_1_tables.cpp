#include "engine/run/format_1_tables.hpp"

#include <algorithm>
#include <map>

namespace spinwind {
namespace {

/// Between its first and last columns, a table has every variable over its dimensions whose name has its
/// prefix.
struct TableLayout {
    CsvTable start;
    const char* prefix = nullptr;
    bool names_units = true;
    std::vector<Column> last{};
};

std::vector<TableLayout> simulation_layouts() {
    const Column speed{"wind_speed_m_s", "wind_speed"};
    const auto by_speed = [&speed](const char* file) { return CsvTable{file, {"wind_speed"}, {speed}}; };
    return {{CsvTable{"classes.csv",
                      {"class"},
                      {{"class", "class"},
                       {"index", "class_index"},
                       {"standard_error", "class_standard_error"},
                       {"partial", "class_partial"}}},
             "worst_"},
            {CsvTable{"deviations.csv",
                      {"class", "wind_speed", "turbulence_level", "inclination_level", "yaw_level"},
                      {{"class", "class"},
                       speed,
                       {"turbulence_intensity", "turbulence_intensity"},
                       {"inclination_deg", "inclination"},
                       {"yaw_deg", "yaw"},
                       {"deviation_m_s", "deviation"},
                       {"standard_error_m_s", "deviation_standard_error"},
                       {"yaw_deviation_deg", "yaw_deviation"},
                       {"inclination_deviation_deg", "inclination_deviation"}}}},
            {by_speed("budget_yaw.csv"), "budget_yaw_", false, {{"u_deg", "u_yaw"}}},
            {by_speed("budget_inclination.csv"), "budget_inclination_", false, {{"u_deg", "u_inclination"}}},
            {by_speed("budget.csv"), "budget_", false, {{"u_uhor", "u_uhor"}}},
            {by_speed("budget_analytic.csv"), "analytic_", true, {{"u_uhor_m_s", "u_uhor"}}},
            {by_speed("monte_carlo.csv"), "monte_carlo_"},
            {CsvTable{"histogram.csv", {"wind_speed", "bin"}, {speed}}, "histogram_"},
            {CsvTable{"sensitivity.csv", {"wind_speed", "input"}, {speed, {"input", "input"}}}, "sobol_"}};
}

std::vector<TableLayout> campaign_layouts() {
    const auto by = [](const char* axis, const char* header, const char* file, const char* needed = "") {
        return CsvTable{file, {axis}, {{header, axis}}, needed};
    };
    const Column curve{"curve", "curve"};
    return {
        {CsvTable{"summary.csv", {}, {}}, ""},
        {by("filter", "filter", "filters.csv"), "filter_"},
        {by("check", "check", "checks.csv"), "check_"},
        {by("transfer_bin", "bin_m_s", "transfer_function.csv"), "transfer_"},
        {CsvTable{"power_curve.csv", {"curve", "curve_bin"}, {curve, {"bin_m_s", "curve_bin"}}, "records"},
         "curve_"},
        {CsvTable{"aep.csv", {"curve", "mean_wind"}, {curve, {"mean_wind_m_s", "mean_wind"}}}, "aep_"},
        {by("mean_wind", "mean_wind_m_s", "aep_comparison.csv"), "aep_difference_"},
        {by("mean_wind", "mean_wind_m_s", "yaw_loss.csv"), "yaw_annual_"},
        {by("comparison_bin", "bin_m_s", "curve_comparison.csv"), "comparison_"},
        {by("speed_bin", "bin_m_s", "by_wind_speed.csv", "records"), "by_speed_"},
        {by("direction_bin", "bin_deg", "by_direction.csv", "records"), "by_direction_"},
        {by("direction_bin", "bin_deg", "direction_stability.csv", "records"), "stability_"},
        {by("direction_bin", "bin_deg", "mast_check.csv", "records"), "mast_"},
        {by("source", "source", "sources.csv"), "source_"},
        {by("input", "key", "inputs.csv"), "input_"},
        {by("sector", "cause", "sectors.csv"), "sector_"}};
}

std::string column_ending(const std::string& units) {
    static const std::map<std::string, const char*> endings{
        {"m s-1", "_m_s"}, {"kW", "_kw"}, {"MW h", "_mwh"},     {"degree", "_deg"}, {"percent", "_percent"},
        {"s", "_s"},       {"m", "_m"},   {"kg m-3", "_kg_m3"}, {"min-1", "_rpm"}};
    const auto ending = endings.find(units);
    return ending == endings.end() ? "" : ending->second;
}

}  // namespace

std::vector<CsvTable> format_1_tables(const Dataset& results) {
    const std::string kind = results.attribute_text("kind");
    if (kind != "simulation" && kind != "campaign") return {};
    auto layouts = kind == "simulation" ? simulation_layouts() : campaign_layouts();
    std::vector<bool> is_filled(layouts.size());
    for (const auto& variable : results.variables) {
        const auto layout = std::ranges::find_if(layouts, [&variable](const TableLayout& one) {
            return one.prefix != nullptr && variable.name.starts_with(one.prefix) &&
                   variable.dimensions == one.start.dimensions &&
                   variable.dimensions != std::vector{variable.name};
        });
        if (layout == layouts.end()) continue;
        const std::string stem = variable.name.substr(std::string_view(layout->prefix).size());
        layout->start.columns.push_back(
            {stem + (layout->names_units ? column_ending(variable.units) : ""), variable.name});
        is_filled[layout - layouts.begin()] = true;
    }
    std::vector<CsvTable> tables;
    for (std::size_t i = 0; i < layouts.size(); ++i) {
        if (!is_filled[i] && layouts[i].prefix != nullptr) continue;
        auto& columns = tables.emplace_back(layouts[i].start).columns;
        columns.insert(columns.end(), layouts[i].last.begin(), layouts[i].last.end());
    }
    return tables;
}

}  // namespace spinwind
