#pragma once

#include <filesystem>

#include "engine/io/result_tables.hpp"
#include "engine/simulate/results.hpp"
#include "engine/simulate/run/job_file.hpp"

namespace spinwind {

/// Throws InputError if something in the folder could not be replaced by a result file.
void check_result_folder(const std::filesystem::path& folder);

/// Reduces the work, writes it by `write_results`, and returns the summary.
[[nodiscard]] std::string publish_results(const Plan& plan, Provenance provenance, const Work& work,
                                          const std::filesystem::path& folder, PageMaker page);

}  // namespace spinwind
