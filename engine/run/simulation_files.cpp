#include "engine/run/simulation_files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/terminal.hpp"
#include "engine/core/version.hpp"
#include "engine/report/terminal/simulation_summary.hpp"
#include "engine/simulate/reduce/monte_carlo_output.hpp"

namespace spinwind {
namespace {

const ResultKind simulation_files{
    "simulation",
    {"classes.csv", "deviations.csv", "budget.csv", "budget_yaw.csv", "budget_inclination.csv",
     "budget_analytic.csv", "monte_carlo.csv", "histogram.csv", "sensitivity.csv"}};

/// Adds the attributes that say what ran the jobs, and a warning if that was more than one kind of CPU.
void describe_machines(const Work& work, Dataset& dataset, std::vector<std::string>& warnings) {
    const auto listed = [](const std::set<std::string>& names) {
        return fmt::format("{}", fmt::join(names, ", "));
    };
    auto vendors = work.cpu_vendors;
    const bool some_unrecorded = vendors.erase("") > 0;
    if (work.kernel_targets.size() > 1) {
        warnings.push_back(fmt::format(
            "the jobs ran on several kernel targets ({}), so the last digits may differ from a run on one.",
            listed(work.kernel_targets)));
    }
    if (vendors.size() > 1) {
        warnings.push_back(fmt::format(
            "the jobs ran on CPUs of several vendors ({}), so the last digits may differ from a run on one.",
            listed(vendors)));
    }
    if (some_unrecorded) vendors.insert("not recorded");
    dataset.attributes["kernel_target"] = listed(work.kernel_targets);
    dataset.attributes["cpu_vendor"] = listed(vendors);
    auto others = work.program_versions;
    others.erase(program_version());
    if (!others.empty()) dataset.attributes["other_program_versions"] = listed(others);
}

}  // namespace

OutputPlan plan_simulation_results(const std::filesystem::path& folder, const Scenario& scenario,
                                   const Provenance& provenance, std::vector<std::filesystem::path> inputs,
                                   ReportMaker make_report) {
    std::ranges::copy(files_named_by(scenario), std::back_inserter(inputs));
    for (const auto& file : provenance.files) inputs.emplace_back(file.path);
    OutputPlan plan = plan_results(folder, simulation_files, std::move(inputs), make_report);
    if (!scenario.monte_carlo) {
        plan.names.erase("monte_carlo.csv");
        plan.names.erase("histogram.csv");
    }
    if (!scenario.monte_carlo || scenario.monte_carlo->sensitivity_rows == 0)
        plan.names.erase("sensitivity.csv");
    return plan;
}

std::string publish_results(const Plan& plan, const Provenance& provenance, const Work& work,
                            const OutputFolder& folder, ReportMaker make_report) {
    const Scenario& scenario = plan.scenario();
    const Results results = reduce(plan, work.store);
    ResultTables tables = tabulate(scenario, provenance, results);

    std::vector<std::string> warnings;
    describe_machines(work, tables.dataset, warnings);
    if (auto text = unconverged_text(scenario, results); !text.empty()) warnings.push_back(std::move(text));
    std::ranges::for_each(warnings, warn);
    warnings.insert(warnings.begin(), scenario.warnings.begin(),
                    scenario.warnings.end());  // shown at the start
    if (!warnings.empty()) tables.dataset.add_axis("warning", "", "warning of the run", warnings);

    write_results(std::move(tables), folder, make_report);
    return summary_text(scenario, results);
}

}  // namespace spinwind
