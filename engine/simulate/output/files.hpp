#pragma once

#include <filesystem>

#include "engine/simulate/results.hpp"
#include "engine/simulate/run/job_file.hpp"

namespace spinwind {

/// Throws InputError if something in the folder could not be replaced by a result file.
void check_result_folder(const std::filesystem::path& folder);

/// Reduces the work, and replaces the folder's results.h5 and CSV tables once all of the new ones are on the
/// disk. Tables of an earlier run that this one lacks are removed, so that the folder never describes two
/// scenarios. Returns the summary.
[[nodiscard]] std::string publish_results(const Plan& plan, Provenance provenance, const Work& work,
                                          const std::filesystem::path& folder);

}  // namespace spinwind
