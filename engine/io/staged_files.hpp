#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "engine/io/file.hpp"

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
    /// For a file that is written bit by bit: registers it, and gives its hidden path.
    [[nodiscard]] std::filesystem::path reserve(const std::filesystem::path& file);

    void publish();

private:
    std::vector<std::filesystem::path> files_;
};

/// Throws the message for a file that could not be written.
[[noreturn]] void fail_to_write(const std::filesystem::path& file, const std::system_error& error);

/// Calls `write`, and turns a std::system_error from it into that message.
template <class Write>
void writing(const std::filesystem::path& file, Write write) {
    try {
        write();
    } catch (const std::system_error& error) {
        fail_to_write(file, error);
    }
}

/// One of the staged files, written through a buffer as its text comes.
class StreamedFile {
public:
    StreamedFile(StagedFiles& files, std::filesystem::path file);

    void append(std::string_view text) {
        buffer_ += text;
        if (buffer_.size() >= 1 << 16) flush();
    }
    void flush();

private:
    std::filesystem::path path_;
    std::optional<File> file_;
    std::string buffer_;
};

}  // namespace spinwind
