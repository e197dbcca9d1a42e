#include "engine/simulate/reduce/tables.hpp"

#include <fmt/format.h>

#include <numeric>

#include "engine/core/version.hpp"
#include "engine/core/words.hpp"
#include "engine/simulate/reduce/description.hpp"
#include "engine/simulate/reduce/monte_carlo_tables.hpp"
#include "engine/simulate/reduce/tolerance_table.hpp"

namespace spinwind {
namespace {

/// Adds the attributes that say what ran the jobs, and warns if that was more than one kind of CPU.
void describe_machines(const Work& work, Dataset& dataset, Monitor& monitor) {
    const auto listed = [](const std::set<std::string>& names) {
        return joined({names.begin(), names.end()}, ", ");
    };
    auto vendors = work.cpu_vendors;
    const bool some_unrecorded = vendors.erase("") > 0;
    if (work.kernel_targets.size() > 1) {
        monitor.warning(
            fmt::format("the jobs ran on several kernel targets ({}), so the last digits may differ from a "
                        "run on a single target.",
                        listed(work.kernel_targets)));
    }
    if (vendors.size() > 1) {
        monitor.warning(
            fmt::format("the jobs ran on CPUs of several vendors ({}), so the last digits may differ from a "
                        "run on a single kind of CPU.",
                        listed(vendors)));
    }
    if (some_unrecorded) vendors.insert("not recorded");
    dataset.attributes["kernel_target"] = listed(work.kernel_targets);
    dataset.attributes["cpu_vendor"] = listed(vendors);
    auto others = work.program_versions;
    others.erase(program_version());
    if (!others.empty()) dataset.attributes["other_program_versions"] = listed(others);
}

void warn_if_unconverged(const Scenario& scenario, const Results& results, Monitor& monitor) {
    if (!scenario.monte_carlo || !scenario.monte_carlo->tolerance) return;
    std::vector<double> speeds;
    for (std::size_t speed = 0; speed < scenario.wind_speeds.size(); ++speed) {
        if (results.monte_carlo[speed].spread > *scenario.monte_carlo->tolerance)
            speeds.push_back(scenario.wind_speeds[speed]);
    }
    if (speeds.empty()) return;
    monitor.warning(fmt::format(
        "monte_carlo.tolerance_m_s was not reached within the limit of {} trials at {} m/s. Raise "
        "monte_carlo.trials, or the tolerance.",
        scenario.monte_carlo->trials, joined_numbers(speeds, ", ")));
}

void warn_of_bad_surfaces(const Scenario& scenario, const Work& work, Monitor& monitor) {
    std::vector<double> badly_fitted;
    std::vector<double> with_wrong_tails;
    double worst = 0;
    for (std::size_t speed = 0; speed < work.searches.size(); ++speed) {
        const SurfaceSearch& search = work.searches[speed];
        if (search.surface) continue;
        (search.misses_tails ? with_wrong_tails : badly_fitted).push_back(scenario.wind_speeds[speed]);
        if (!search.misses_tails) worst = std::max(worst, search.residual / search.u);
    }
    const auto warn = [&monitor](const std::vector<double>& speeds, const std::string& cause) {
        if (speeds.empty()) return;
        monitor.warning(
            fmt::format("the response surface was not used at {} m/s, because {}. Each trial there simulates "
                        "a whole period instead, which is slower.",
                        joined_numbers(speeds, ", "), cause));
    };
    warn(badly_fitted, fmt::format("its residual was up to {:.1f} % of u", 100 * worst));
    warn(with_wrong_tails, "it does not match the model for extreme values of the inputs");
}

void add_axes(const Scenario& scenario, Dataset& dataset) {
    const auto add_levels = [&dataset](const std::string& name, std::size_t count) {
        dataset.add_axis(name + "_level", "1", "step through the class's range of " + name,
                         indices<std::int64_t>(count));
    };
    dataset.add_axis("class", "", "class of operating conditions",
                     gather(scenario.classes, &OperatingClass::name));
    dataset.add_axis("wind_speed", "m s-1", "mean wind speed", scenario.wind_speeds);
    add_levels("turbulence", scenario.levels.turbulence);
    add_levels("inclination", scenario.levels.inclination);
    add_levels("yaw", scenario.levels.yaw);
}

void add_conditions(const std::string& prefix, const std::vector<std::string>& dimensions,
                    const std::vector<ConditionResult>& rows, Dataset& dataset) {
    dataset.add_column("turbulence_intensity",
                       {prefix + "turbulence_intensity", dimensions, "1", "turbulence intensity",
                        gather(rows, [](const auto& row) { return row.condition.turbulence_intensity; })});
    dataset.add_column("inclination_deg",
                       {prefix + "inclination", dimensions, "degree", "flow inclination",
                        gather(rows, [](const auto& row) { return degrees(row.condition.inclination); })});
    dataset.add_column("yaw_deg", {prefix + "yaw", dimensions, "degree", "yaw misalignment",
                                   gather(rows, [](const auto& row) { return degrees(row.condition.yaw); })});
}

void add_classes(const std::vector<ClassResult>& classes, Dataset& dataset) {
    const std::vector<std::string> by_class{"class"};
    dataset.tables.push_back({"classes.csv", by_class, {{"class", "class"}}});
    dataset.add_column("index",
                       {"class_index", by_class, "1", "class index", gather(classes, &ClassResult::index)});
    dataset.add_column("standard_error",
                       {"class_standard_error", by_class, "1", "standard error of the class index",
                        gather(classes, &ClassResult::standard_error)});
    dataset.add_column(
        "partial",
        {"class_partial", by_class, "1",
         "1 if the wind speeds do not cover 4 to 16 m/s in steps of at most 1 m/s",
         gather(classes, [](const auto& result) { return static_cast<std::int8_t>(result.partial); })});
    const auto worst = gather(classes, &ClassResult::worst);
    dataset.add_column("wind_speed_m_s", {"worst_wind_speed", by_class, "m s-1", "wind speed",
                                          gather(worst, &ConditionResult::wind_speed)});
    add_conditions("worst_", by_class, worst, dataset);
}

void add_deviations(const std::vector<ClassResult>& classes, Dataset& dataset) {
    const std::vector<std::string> grid{"class", "wind_speed", "turbulence_level", "inclination_level",
                                        "yaw_level"};
    std::vector<ConditionResult> rows;
    for (const auto& result : classes)
        rows.insert(rows.end(), result.conditions.begin(), result.conditions.end());
    dataset.tables.push_back(
        {"deviations.csv", grid, {{"class", "class"}, {"wind_speed_m_s", "wind_speed"}}});
    add_conditions("", grid, rows, dataset);
    dataset.add_column("deviation_m_s",
                       {"deviation", grid, "m s-1", "measured minus true horizontal wind speed",
                        gather(rows, [](const auto& row) { return row.deviation[0].mean; })});
    dataset.add_column(
        "standard_error_m_s",
        {"deviation_standard_error", grid, "m s-1", "standard error of the deviation over the realisations",
         gather(rows, [](const auto& row) { return row.deviation[0].standard_error(); })});
    dataset.add_column("yaw_deviation_deg",
                       {"yaw_deviation", grid, "degree", "measured minus true yaw misalignment",
                        gather(rows, [](const auto& row) { return degrees(row.deviation[1].mean); })});
    dataset.add_column("inclination_deviation_deg",
                       {"inclination_deviation", grid, "degree", "measured minus true flow inclination",
                        gather(rows, [](const auto& row) { return degrees(row.deviation[2].mean); })});
}

void add_budget(const std::string& name, const std::string& total_name, const std::vector<Budget>& budgets,
                bool is_angle, Dataset& dataset) {
    const std::vector<std::string> by_speed{"wind_speed"};
    const std::string units = is_angle ? "degree" : "m s-1";
    const double scale = is_angle ? degrees(1) : 1;
    dataset.tables.push_back({name + ".csv", by_speed, {{"wind_speed_m_s", "wind_speed"}}});
    const auto& terms = budgets.front().terms;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        dataset.add_column(
            terms[i].name,
            {name + "_" + terms[i].variable_ending, by_speed, units, terms[i].description,
             gather(budgets, [&](const Budget& budget) { return scale * budget.terms[i].value; })});
    }
    dataset.add_column(is_angle ? "u_deg" : total_name,
                       {total_name, by_speed, units, "combined standard uncertainty",
                        gather(budgets, [&](const Budget& budget) { return scale * budget.combined; })});
}

void add_analytic_budget(const Results& results, Dataset& dataset) {
    dataset.tables.push_back({"budget_analytic.csv", {"wind_speed"}, {{"wind_speed_m_s", "wind_speed"}}});
    const auto add = [&](const std::string& name, bool is_angle, const std::string& description,
                         auto value_of) {
        const auto in_file_units = [&](const AnalyticBudget& budget) {
            return std::invoke(value_of, budget) * (is_angle ? degrees(1) : 1);
        };
        dataset.add_column(name + (is_angle ? "_deg" : "_m_s"), {"analytic_" + name,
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
    add("u_fitted", false, "uncertainty of the wind speed from the published fit",
        &AnalyticBudget::fitted_speed);
    add("u_tunnels", false, "spread between wind tunnels", &AnalyticBudget::between_tunnels);
    add("u_mounting", false, "longitudinal position on the sphere", &AnalyticBudget::mounting);
    add("u_reference_turbine", false, "combined uncertainty on the reference turbine",
        &AnalyticBudget::reference_turbine);
    add("u_second_turbine", false, "combined uncertainty on a second turbine",
        &AnalyticBudget::second_turbine);
    dataset.tables.back().columns.push_back({"u_uhor_m_s", "u_uhor"});
}

void add_spectra(const Results& results, Dataset& dataset) {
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
    add("spectrum",
        "frequency times the one-sided spectrum of the first realisations, divided by their variance",
        &WindSpectra::simulated);
    add("spectrum_model",
        "frequency times the one-sided spectrum of the turbulence model, divided by its variance",
        &WindSpectra::model);
}

}  // namespace

Dataset simulation_dataset(const SweepPlan& whole, std::size_t variant, const Work& work, Monitor& monitor) {
    const Plan& plan = whole.of(variant);
    const Provenance& provenance = whole.sweep().variants[variant].study.provenance;
    const Scenario& scenario = plan.scenario();
    const Results results = reduce(plan, work, whole.sweep().inputs->spectra(scenario.turbulence));
    Dataset dataset = Dataset::of_results("simulation", scenario.name, provenance.files);
    dataset.attributes["scenario"] = provenance.scenario;
    dataset.attributes["seed"] = scenario.seed;
    dataset.attributes["assumed"] = joined(scenario.assumed, ", ");
    dataset.attributes["budget_class"] = scenario.classes[scenario.budget.operating_class].name;
    add_axes(scenario, dataset);
    add_classes(results.classes, dataset);
    add_deviations(results.classes, dataset);
    add_budget("budget", "u_uhor", results.budgets[0], false, dataset);
    add_budget("budget_yaw", "u_yaw", results.budgets[1], true, dataset);
    add_budget("budget_inclination", "u_inclination", results.budgets[2], true, dataset);
    add_analytic_budget(results, dataset);
    add_spectra(results, dataset);
    if (const auto& target = scenario.budget.target)
        add_tolerance_table(scenario, *target, find_tolerances(plan, *target, work.store, results.budgets[0]),
                            dataset);
    if (scenario.monte_carlo)
        add_monte_carlo_tables(scenario, *scenario.monte_carlo, results.monte_carlo, dataset);
    describe_scenario(scenario, dataset);
    describe_machines(work, dataset, monitor);
    warn_if_unconverged(scenario, results, monitor);
    warn_of_bad_surfaces(scenario, work, monitor);
    return dataset;
}

}  // namespace spinwind
