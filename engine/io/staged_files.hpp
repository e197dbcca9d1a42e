#pragma once

#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

namespace spinwind {

/// Files that appear together or not at all. Each is written under a hidden name and synced; `publish` then
/// renames them. Until then earlier files of those names are untouched, and readers that have one open keep
/// it. The caller holds an OutputClaim, so the hidden names are its own, and reuse those that a killed run
/// left.
class StagedFiles {
public:
    StagedFiles() = default;
    StagedFiles(const StagedFiles&) = delete;
    StagedFiles& operator=(const StagedFiles&) = delete;
    ~StagedFiles();

    /// `write` gets the hidden path. A std::system_error from it becomes a message that names `file`.
    void stage(const std::filesystem::path& file,
               const std::function<void(const std::filesystem::path&)>& write);
    void stage_bytes(const std::filesystem::path& file, std::string_view bytes);
    void publish();

private:
    std::vector<std::filesystem::path> files_;
};

}  // namespace spinwind
