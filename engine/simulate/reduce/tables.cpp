#include "engine/simulate/reduce/tables.hpp"

#include <fmt/format.h>

#include <numeric>

#include "engine/simulate/reduce/monte_carlo_output.hpp"

namespace spinwind {
namespace {

void add_provenance(const Scenario& scenario, const Provenance& provenance, Dataset& dataset) {
    dataset.attributes = result_attributes("simulation", scenario.name, provenance.files);
    dataset.attributes.insert({{"scenario", provenance.scenario},
                               {"seed", scenario.seed},

                               {"assumed", fmt::format("{}", fmt::join(scenario.assumed, ", "))},
                               {"budget_class", scenario.classes[scenario.budget.operating_class].name}});
}

void add_axes(const Scenario& scenario, Dataset& dataset) {
    const auto add_levels = [&dataset](const std::string& name, std::size_t count) {
        std::vector<std::int64_t> levels(count);
        std::iota(levels.begin(), levels.end(), 0);
        dataset.add_axis(name + "_level", "1", "step through the class's range of " + name, levels);
    };
    dataset.add_axis("class", "", "class of operating conditions",
                     gather(scenario.classes, &OperatingClass::name));
    dataset.add_axis("wind_speed", "m s-1", "mean wind speed", scenario.wind_speeds);
    add_levels("turbulence", scenario.levels.turbulence);
    add_levels("inclination", scenario.levels.inclination);
    add_levels("yaw", scenario.levels.yaw);
}

void add_conditions(const std::string& prefix, const std::vector<std::string>& dimensions,
                    const std::vector<ConditionResult>& rows, ResultTables& tables) {
    tables.add_column("turbulence_intensity",
                      {prefix + "turbulence_intensity", dimensions, "1", "turbulence intensity",
                       gather(rows, [](const auto& row) { return row.condition.turbulence_intensity; })});
    tables.add_column("inclination_deg",
                      {prefix + "inclination", dimensions, "degree", "flow inclination",
                       gather(rows, [](const auto& row) { return degrees(row.condition.inclination); })});
    tables.add_column("yaw_deg", {prefix + "yaw", dimensions, "degree", "yaw misalignment",
                                  gather(rows, [](const auto& row) { return degrees(row.condition.yaw); })});
}

void add_classes(const std::vector<ClassResult>& classes, ResultTables& tables) {
    const std::vector<std::string> by_class{"class"};
    tables.csv.push_back({"classes.csv", by_class, {{"class", "class"}}});
    tables.add_column("index",
                      {"class_index", by_class, "1", "class index", gather(classes, &ClassResult::index)});
    tables.add_column("standard_error",
                      {"class_standard_error", by_class, "1", "standard error of the class index",
                       gather(classes, &ClassResult::standard_error)});
    tables.add_column(
        "partial",
        {"class_partial", by_class, "1",
         "1 if the wind speeds do not cover 4 to 16 m/s in steps of at most 1 m/s",
         gather(classes, [](const auto& result) { return static_cast<std::int8_t>(result.partial); })});
    const auto worst = gather(classes, &ClassResult::worst);
    tables.add_column("wind_speed_m_s", {"worst_wind_speed", by_class, "m s-1", "wind speed",
                                         gather(worst, &ConditionResult::wind_speed)});
    add_conditions("worst_", by_class, worst, tables);
}

void add_deviations(const std::vector<ClassResult>& classes, ResultTables& tables) {
    const std::vector<std::string> grid{"class", "wind_speed", "turbulence_level", "inclination_level",
                                        "yaw_level"};
    std::vector<ConditionResult> rows;
    for (const auto& result : classes)
        rows.insert(rows.end(), result.conditions.begin(), result.conditions.end());
    tables.csv.push_back({"deviations.csv", grid, {{"class", "class"}, {"wind_speed_m_s", "wind_speed"}}});
    add_conditions("", grid, rows, tables);
    tables.add_column("deviation_m_s",
                      {"deviation", grid, "m s-1", "measured minus true horizontal wind speed",
                       gather(rows, [](const auto& row) { return row.deviation[0].mean; })});
    tables.add_column(
        "standard_error_m_s",
        {"deviation_standard_error", grid, "m s-1", "standard error of the deviation over the realisations",
         gather(rows, [](const auto& row) { return row.deviation[0].standard_error(); })});
    tables.add_column("yaw_deviation_deg",
                      {"yaw_deviation", grid, "degree", "measured minus true yaw misalignment",
                       gather(rows, [](const auto& row) { return degrees(row.deviation[1].mean); })});
    tables.add_column("inclination_deviation_deg",
                      {"inclination_deviation", grid, "degree", "measured minus true flow inclination",
                       gather(rows, [](const auto& row) { return degrees(row.deviation[2].mean); })});
}

void add_budget(const std::string& name, const std::string& total_name, const std::vector<Budget>& budgets,
                bool is_angle, ResultTables& tables) {
    const std::vector<std::string> by_speed{"wind_speed"};
    const std::string units = is_angle ? "degree" : "m s-1";
    const double scale = is_angle ? degrees(1) : 1;
    tables.csv.push_back({name + ".csv", by_speed, {{"wind_speed_m_s", "wind_speed"}}});
    const auto& terms = budgets.front().terms;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        tables.add_column(
            terms[i].name,
            {name + "_" + terms[i].name, by_speed, units, terms[i].description,
             gather(budgets, [&](const Budget& budget) { return scale * budget.terms[i].value; })});
    }
    tables.add_column(is_angle ? "u_deg" : total_name,
                      {total_name, by_speed, units, "combined standard uncertainty",
                       gather(budgets, [&](const Budget& budget) { return scale * budget.combined; })});
}

void add_analytic_budget(const Results& results, ResultTables& tables) {
    tables.csv.push_back({"budget_analytic.csv", {"wind_speed"}, {{"wind_speed_m_s", "wind_speed"}}});
    const auto add = [&](const std::string& name, bool is_angle, const std::string& description,
                         auto value_of) {
        const auto in_file_units = [&](const AnalyticBudget& budget) {
            return std::invoke(value_of, budget) * (is_angle ? degrees(1) : 1);
        };
        tables.add_column(name + (is_angle ? "_deg" : "_m_s"), {"analytic_" + name,
                                                                {"wind_speed"},
                                                                is_angle ? "degree" : "m s-1",
                                                                description,
                                                                gather(results.analytic, in_file_units)});
    };
    add("inflow_angle", true, "angle between the reference wind and the shaft",
        [&](const AnalyticBudget& /*budget*/) { return results.inflow_angle; });
    add("u_path_speed", false, "uncertainty of a path speed", &AnalyticBudget::path_speed);
    add("u_mean_path_speed", false, "uncertainty of the mean path speed", &AnalyticBudget::mean_path_speed);
    add("u_inflow_angle", true, "uncertainty of the inflow angle", &AnalyticBudget::inflow_angle);
    add("u_speed", false, "uncertainty of the wind speed", &AnalyticBudget::speed);
    add("u_fitted", false, "the same from the published fit", &AnalyticBudget::fitted_speed);
    add("u_tunnels", false, "spread between wind tunnels", &AnalyticBudget::between_tunnels);
    add("u_mounting", false, "longitudinal position on the sphere", &AnalyticBudget::mounting);
    add("u_reference_turbine", false, "combined, on the reference turbine",
        &AnalyticBudget::reference_turbine);
    add("u_second_turbine", false, "combined, on a second turbine", &AnalyticBudget::second_turbine);
    tables.csv.back().columns.push_back({"u_uhor_m_s", "u_uhor"});
}

void add_spectra(const Results& results, ResultTables& tables) {
    Dataset& dataset = tables.dataset;
    if (results.spectra.front().frequencies.empty()) return;
    dataset.add_axis("component", "", "component of the wind", std::vector<std::string>{"u", "v", "w"});
    dataset.add_axis("frequency", "Hz", "centre of a band", results.spectra.front().frequencies);
    const auto add = [&](const std::string& name, const std::string& description,
                         std::vector<double> WindSpectra::*member) {
        std::vector<double> values;
        for (const auto& at_speed : results.spectra)
            values.insert(values.end(), (at_speed.*member).begin(), (at_speed.*member).end());
        dataset.add({name, {"wind_speed", "component", "frequency"}, "1", description, std::move(values)});
    };
    add("spectrum", "frequency times the one-sided spectrum of the first realisations, over their variance",
        &WindSpectra::simulated);
    add("spectrum_model", "the same of the turbulence model", &WindSpectra::model);
}

}  // namespace

ResultTables tabulate(const Scenario& scenario, const Provenance& provenance, const Results& results) {
    ResultTables tables;
    add_provenance(scenario, provenance, tables.dataset);
    add_axes(scenario, tables.dataset);
    add_classes(results.classes, tables);
    add_deviations(results.classes, tables);
    add_budget("budget", "u_uhor", results.budgets[0], false, tables);
    add_budget("budget_yaw", "u_yaw", results.budgets[1], true, tables);
    add_budget("budget_inclination", "u_inclination", results.budgets[2], true, tables);
    add_analytic_budget(results, tables);
    add_spectra(results, tables);
    if (scenario.monte_carlo) add_monte_carlo_tables(*scenario.monte_carlo, results.monte_carlo, tables);
    return tables;
}

}  // namespace spinwind
