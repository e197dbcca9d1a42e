#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/run/result_tables.hpp"

namespace spinwind {

/// Reduces the shards in these folders and writes the results, as one run would have. Returns the summary.
/// Throws InputError, naming each shard that is missing, repeated, damaged or of another run.
[[nodiscard]] std::string merge_shards(const std::vector<std::string>& sources,
                                       const std::filesystem::path& output, ReportMaker make_report);

}  // namespace spinwind
