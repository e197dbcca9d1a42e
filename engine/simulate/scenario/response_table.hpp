#pragma once

#include <filesystem>
#include <vector>

#include "engine/core/curve.hpp"
#include "engine/io/files/checksum.hpp"

namespace spinwind {

/// A wind tunnel's lateral response, from the columns angle_deg and deviation, in any order of rows.
/// Adds the file to `files_read`. Throws InputError.
[[nodiscard]] Curve read_response_table(const std::filesystem::path& file,
                                        std::vector<InputFile>& files_read);

}  // namespace spinwind
