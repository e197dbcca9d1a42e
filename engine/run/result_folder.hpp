#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/run/folder/output_folder.hpp"
#include "engine/simulate/wind/sweep.hpp"

namespace spinwind {

/// For a run of this kind that may write all files of its kind. Those of an earlier run that this one lacks
/// are removed, so that the folder never describes two runs.
[[nodiscard]] OutputPlan plan_results(const std::filesystem::path& folder, const std::string& kind,
                                      std::vector<std::filesystem::path> inputs);

/// The same with only the tables that this scenario gives.
[[nodiscard]] OutputPlan plan_scenario_results(const std::filesystem::path& folder, const Scenario& scenario,
                                               std::vector<std::filesystem::path> inputs);

/// For a plain scenario or a sweep. `inputs` are those besides the files that its variants name.
[[nodiscard]] OutputPlan plan_simulation_results(const std::filesystem::path& folder, const Sweep& sweep,
                                                 std::vector<std::filesystem::path> inputs);

/// Adds to a folder's plan the files that only some results have, and these do. Throws InputError.
void plan_files_of(const Dataset& results, OutputFolder& folder);

/// Writes results.h5, the tables and report.html, and the same for each part. They replace the folder's files
/// once all of them are on the disk.
void write_results(Dataset& results, const OutputFolder& folder);

/// The same for results that were made or read before. Throws InputError and Stopped.
void save_results(Dataset results, const std::filesystem::path& folder, Monitor& monitor);

}  // namespace spinwind
