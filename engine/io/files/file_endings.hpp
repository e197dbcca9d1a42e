#pragma once

#include <filesystem>
#include <string>

namespace spinwind {

/// The format that a name's ending promises, as in "a netCDF file". Empty for plain text and unknown endings.
[[nodiscard]] std::string format_named_by(const std::filesystem::path& path);

/// Also true for netCDF's endings, as our HDF5 files are netCDF-4 files.
[[nodiscard]] bool has_hdf5_ending(const std::filesystem::path& path);

}  // namespace spinwind
