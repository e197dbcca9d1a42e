#include "engine/simulate/output/files.hpp"

#include <fmt/format.h>

#include "engine/core/progress.hpp"
#include "engine/simulate/output/monte_carlo_output.hpp"
#include "engine/simulate/output/summary.hpp"

namespace spinwind {
namespace {

const ResultKind simulation_files{
    "simulation",
    {"classes.csv", "deviations.csv", "budget.csv", "budget_yaw.csv", "budget_inclination.csv",
     "budget_analytic.csv", "monte_carlo.csv", "histogram.csv", "sensitivity.csv"}};

}  // namespace

void check_result_folder(const std::filesystem::path& folder) {
    check_result_folder(folder, simulation_files);
}

std::string publish_results(const Plan& plan, Provenance provenance, const Work& work,
                            const std::filesystem::path& folder, PageMaker page) {
    provenance.kernel_targets = work.kernel_targets;
    if (work.kernel_targets.size() > 1) {
        warn(fmt::format(
            "the jobs ran on several kernel targets ({}), so the last digits may differ from a run on one.",
            fmt::join(work.kernel_targets, ", ")));
    }
    const Results results = reduce(plan, work.store);
    write_results(tabulate(plan.scenario(), provenance, results), simulation_files, folder, page);
    if (const auto text = unconverged_text(plan.scenario(), results); !text.empty()) warn(text);
    return summary_text(plan.scenario(), results);
}

}  // namespace spinwind
