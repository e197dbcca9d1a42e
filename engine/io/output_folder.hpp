#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "engine/io/file.hpp"

namespace spinwind {

/// The right to write one set of files in a folder, for as long as this lives. The system releases it if the
/// process is killed. On a file system without locks it is granted unchecked.
class OutputClaim {
public:
    /// Creates the folder and proves that it can be written. Throws InputError if not, or if another run
    /// holds the claim of this `name`.
    OutputClaim(const std::filesystem::path& folder, const std::string& name);
    OutputClaim(const OutputClaim&) = delete;
    OutputClaim& operator=(const OutputClaim&) = delete;
    ~OutputClaim();

private:
    std::filesystem::path path_;
    std::optional<File> lock_;
};

/// Throws InputError if a folder stands where `file` is to be written.
void check_replaceable(const std::filesystem::path& file);

/// Claims the file's name, and replaces the file once all bytes are on the disk. A pipe or a device is
/// written as it is.
void write_whole_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace spinwind
