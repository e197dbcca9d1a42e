#include "engine/simulate/output/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/core/progress.hpp"
#include "engine/io/hdf5.hpp"
#include "engine/io/output_folder.hpp"
#include "engine/io/staged_files.hpp"
#include "engine/simulate/output/monte_carlo_output.hpp"
#include "engine/simulate/output/summary.hpp"

namespace spinwind {
namespace {

constexpr const char* result_file = "results.h5";
constexpr std::array table_files{"classes.csv",     "deviations.csv",         "budget.csv",
                                 "budget_yaw.csv",  "budget_inclination.csv", "budget_analytic.csv",
                                 "monte_carlo.csv", "histogram.csv",          "sensitivity.csv"};

void write_results(const ResultTables& tables, const std::filesystem::path& folder) {
    StagedFiles files;
    for (const auto& table : tables.csv)
        files.stage_bytes(folder / table.file, to_csv(tables.dataset, table.dimensions, table.columns));
    files.stage(folder / result_file, [&tables](const auto& path) { write_hdf5(tables.dataset, path); });
    files.publish();
    for (const char* name : table_files) {
        if (std::ranges::count(tables.csv, name, &CsvTable::file) == 0)
            std::filesystem::remove(folder / name);
    }
}

}  // namespace

void check_result_folder(const std::filesystem::path& folder) {
    check_replaceable(folder / result_file);
    for (const char* name : table_files) check_replaceable(folder / name);
}

std::string publish_results(const Plan& plan, Provenance provenance, const Work& work,
                            const std::filesystem::path& folder) {
    provenance.kernel_targets = work.kernel_targets;
    if (work.kernel_targets.size() > 1) {
        warn(fmt::format(
            "the jobs ran on several kernel targets ({}), so the last digits may differ from a run on one.",
            fmt::join(work.kernel_targets, ", ")));
    }
    const Results results = reduce(plan, work.store);
    write_results(tabulate(plan.scenario(), provenance, results), folder);
    if (const auto text = unconverged_text(plan.scenario(), results); !text.empty()) warn(text);
    return summary_text(plan.scenario(), results);
}

}  // namespace spinwind
