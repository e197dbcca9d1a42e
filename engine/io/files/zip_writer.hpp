#pragma once

#include <string>
#include <vector>

namespace spinwind {

struct ZipEntry {
    std::string name, bytes;
};

/// A zip archive, made in memory. It holds no time of writing, so the same entries give the same bytes.
[[nodiscard]] std::string zip_archive_of(const std::vector<ZipEntry>& entries);

}  // namespace spinwind
