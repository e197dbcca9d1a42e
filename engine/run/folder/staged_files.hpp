#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "engine/io/files/file.hpp"
#include "engine/run/folder/output_folder.hpp"

namespace spinwind {

/// A set of files that get their names only when all are on the disk. Until `publish`, earlier files of those
/// names are untouched, and readers that have one open keep it afterwards. Stage the most important file
/// first.
class StagedFiles {
public:
    explicit StagedFiles(const OutputFolder& folder) : folder_(&folder) {}
    StagedFiles(const StagedFiles&) = delete;
    StagedFiles& operator=(const StagedFiles&) = delete;
    ~StagedFiles();

    /// `write` gets the hidden path. A std::system_error from it becomes a message that names the file.
    void stage(const std::string& name, const std::function<void(const std::filesystem::path&)>& write);
    void stage_bytes(const std::string& name, std::string_view bytes);

    /// For a file that is written bit by bit: registers it, and gives its hidden path.
    [[nodiscard]] std::filesystem::path reserve(const std::string& name);

    [[nodiscard]] std::filesystem::path path_of(const std::string& name) const {
        return folder_->path_of(name);
    }

    /// For a writer that knows its file's `fast_checksum`, which `publish` then need not read it for.
    void note_checksum(const std::string& name, std::string checksum);

    /// The first step of `publish`, after which it needs no more space on the disk.
    void sync();

    void publish();

private:
    const OutputFolder* folder_;
    std::vector<OutputFolder::NewFile> files_;
    std::size_t synced_ = 0;
};

/// Writes one file by `OutputFolder::place_unlisted`. Unlike staging, this goes on after a stop signal.
void write_unlisted(const OutputFolder& folder, const std::string& name, std::string_view bytes);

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
    StreamedFile(StagedFiles& files, const std::string& name);

    void append(std::string_view text) {
        buffer_ += text;
        if (buffer_.size() >= 1 << 16) flush();
    }
    void close();

private:
    void flush();

    std::filesystem::path path_;
    std::optional<File> file_;
    std::string buffer_;
};

}  // namespace spinwind
