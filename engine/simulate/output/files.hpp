#pragma once

#include <filesystem>

#include "engine/simulate/output/tables.hpp"

namespace spinwind {

/// Throws InputError if something in the folder could not be replaced by a result file.
void check_result_folder(const std::filesystem::path& folder);

/// Replaces the folder's results.h5 and CSV tables, only once all of the new ones are on the disk. Tables of
/// an earlier run that this one lacks are removed, so that the folder never describes two scenarios.
void write_results(const ResultTables& tables, const std::filesystem::path& folder);

}  // namespace spinwind
