#include "engine/run/folder/staged_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <system_error>

#include "engine/io/files/fast_checksum.hpp"
#include "engine/run/folder/partial_files.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

StagedFiles::~StagedFiles() {
    std::error_code ignored;
    for (const auto& file : files_) std::filesystem::remove(file.source, ignored);
}

void StagedFiles::stage(const std::string& name,
                        const std::function<void(const std::filesystem::path&)>& write) {
    mann::check_stop();
    const auto hidden = reserve(name);
    writing(path_of(name), [&] { write(hidden); });
}

void StagedFiles::stage_bytes(const std::string& name, std::string_view bytes) {
    stage(name, [bytes](const auto& path) {
        constexpr std::size_t between_checks = 1 << 24;
        File file(path, O_WRONLY | O_TRUNC);
        for (std::size_t offset = 0; offset < bytes.size(); offset += between_checks) {
            mann::check_stop();
            file.write(bytes.substr(offset, between_checks));
        }
        file.start_sync();
        file.close();
    });
    note_checksum(name, fast_checksum(bytes));
}

void StagedFiles::note_checksum(const std::string& name, std::string checksum) {
    std::ranges::find(files_, name, &OutputFolder::NewFile::name)->checksum = std::move(checksum);
}

std::filesystem::path StagedFiles::reserve(const std::string& name) {
    auto hidden = partial_path(path_of(name));
    writing(path_of(name), [&hidden] { write_file(hidden, "", O_CREAT | O_EXCL); });
    files_.push_back({hidden, name, ""});
    return hidden;
}

void StagedFiles::sync() {
    for (; synced_ < files_.size(); ++synced_) {
        auto& file = files_[synced_];
        writing(path_of(file.name), [&file] {
            if (file.checksum.empty()) file.checksum = fast_checksum_of_file(file.source);
            sync_file(file.source);
        });
    }
}

void StagedFiles::publish() {
    sync();
    folder_->publish(files_);
    files_.clear();
    synced_ = 0;
}

void write_unlisted(const OutputFolder& folder, const std::string& name, std::string_view bytes) {
    StagedFiles removed_on_failure(folder);
    const auto hidden = removed_on_failure.reserve(name);
    writing(folder.path_of(name), [&] {
        write_file(hidden, bytes, O_TRUNC);
        sync_file(hidden);
        folder.place_unlisted(hidden, name);
    });
}

void fail_to_write(const std::filesystem::path& file, const std::system_error& error) {
    throw std::runtime_error(fmt::format(
        "{}: cannot write the file: {}. Earlier files are unchanged. Free some space, or choose another -o.",
        file.string(), error.code().message()));
}

StreamedFile::StreamedFile(StagedFiles& files, const std::string& name) : path_(files.path_of(name)) {
    writing(path_, [&] { file_.emplace(files.reserve(name), O_WRONLY); });
}

void StreamedFile::flush() {
    writing(path_, [this] { file_->write(buffer_); });
    buffer_.clear();
}

void StreamedFile::close() {
    flush();
    writing(path_, [this] { file_->close(); });
}

}  // namespace spinwind
