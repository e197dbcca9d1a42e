#pragma once

#include <filesystem>
#include <spinwind/monitor.hpp>
#include <string>
#include <vector>

#include "engine/core/dataset.hpp"

namespace spinwind {

/// Reduces the shards in these folders and writes the results, as one run would have. Throws InputError,
/// naming each shard that is missing, repeated, damaged or of another run.
[[nodiscard]] Dataset merge_shards(const std::vector<std::string>& sources,
                                   const std::filesystem::path& output, Monitor& monitor,
                                   std::size_t threads = 0);

}  // namespace spinwind
