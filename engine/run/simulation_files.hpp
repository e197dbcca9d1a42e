#pragma once

#include <filesystem>

#include "engine/run/job_file.hpp"
#include "engine/run/result_tables.hpp"
#include "engine/simulate/reduce/results.hpp"

namespace spinwind {

/// `inputs` are those besides the files that the scenario names.
[[nodiscard]] OutputPlan plan_simulation_results(const std::filesystem::path& folder,
                                                 const Scenario& scenario, const Provenance& provenance,
                                                 std::vector<std::filesystem::path> inputs,
                                                 ReportMaker make_report);

/// Reduces the work, writes it by `write_results`, and returns the summary.
[[nodiscard]] std::string publish_results(const Plan& plan, const Provenance& provenance, const Work& work,
                                          const OutputFolder& folder, ReportMaker make_report);

}  // namespace spinwind
