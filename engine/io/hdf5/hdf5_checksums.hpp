#pragma once

#include <filesystem>
#include <string>

#include "engine/core/dataset.hpp"

/// HDF5 has no checksum for text, and its library may crash or hang on a damaged file. So we add two of our
/// own; docs/your-files.md describes them.
namespace spinwind::hdf5 {

/// Adds a line with the checksum of all bytes before it. HDF5 readers ignore what follows their own data.
/// Returns the `fast_checksum` of the file with that line. Throws std::system_error.
std::string append_file_checksum(const std::filesystem::path& file);

enum class FileChecksum {
    matches,
    differs,
    /// The first release wrote none. It also stops counting when a program opens the file to write: HDF5 then
    /// changes the superblock at once, and cuts the line off later.
    absent,
};

/// Does not use the HDF5 library. Throws std::system_error.
[[nodiscard]] FileChecksum check_file_checksum(const std::filesystem::path& file);

/// The root attribute that holds `content_checksums`.
inline constexpr const char* checksums_attribute = "checksums";

/// A line for each attribute and variable. These stay valid when another program adds to the file or repacks
/// it.
[[nodiscard]] std::string content_checksums(const Dataset& dataset);

/// The first item that does not match its checksum, as in "variable u_uhor". Empty if there is none.
[[nodiscard]] std::string first_changed_item(const Dataset& dataset);

}  // namespace spinwind::hdf5
