#pragma once

#include <filesystem>
#include <optional>
#include <spinwind/monitor.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "engine/run/folder/output_folder.hpp"
#include "engine/run/folder/staged_files.hpp"

namespace spinwind {

/// The one text file that -o names. A symbolic link is followed. A pipe, a device or /dev/stdout is written
/// as it is, and any other file by the rules of OutputFolder.
class OutputFile {
public:
    /// Make this before the work starts. `kind` is as in "a CSV table". Throws InputError, also if the name
    /// ends as that of another format.
    OutputFile(const std::filesystem::path& file, const std::string& kind,
               std::vector<std::filesystem::path> inputs, Monitor& monitor);

    [[nodiscard]] bool is_stream() const { return !folder_; }

    void write(std::string_view bytes) const;

    /// For a file that is the user's from now on, such as one to edit.
    void write_unlisted(std::string_view bytes) const;

private:
    std::filesystem::path path_;
    std::optional<OutputFolder> folder_;  ///< None for a stream.
};

}  // namespace spinwind
