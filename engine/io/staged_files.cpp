#include "engine/io/staged_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <stdexcept>
#include <system_error>

#include "engine/core/stop_signal.hpp"
#include "engine/io/output_folder.hpp"

namespace spinwind {
namespace {

std::filesystem::path hidden(const std::filesystem::path& file) {
    return file.parent_path() / ("." + file.filename().string() + ".partial");
}

}  // namespace

StagedFiles::~StagedFiles() {
    std::error_code ignored;
    for (const auto& file : files_) std::filesystem::remove(hidden(file), ignored);
}

void StagedFiles::stage(const std::filesystem::path& file,
                        const std::function<void(const std::filesystem::path&)>& write) {
    throw_if_stop_signalled();
    writing(file, [&] { write(reserve(file)); });
}

std::filesystem::path StagedFiles::reserve(const std::filesystem::path& file) {
    return hidden(files_.emplace_back(file));
}

void fail_to_write(const std::filesystem::path& file, const std::system_error& error) {
    throw std::runtime_error(
        fmt::format("{}: cannot write the file: {}. Earlier files are untouched. Free some "
                    "space, or choose another -o.",
                    file.string(), error.code().message()));
}

void StagedFiles::stage_bytes(const std::filesystem::path& file, std::string_view bytes) {
    stage(file, [bytes](const auto& path) { File(path, O_WRONLY | O_CREAT | O_TRUNC).write(bytes); });
}

void StagedFiles::publish() {
    for (const auto& file : files_) writing(file, [&file] { File(hidden(file), O_WRONLY).sync(); });
    for (const auto& file : files_) std::filesystem::rename(hidden(file), file);
    if (!files_.empty()) sync_folder(files_.front().parent_path());
    files_.clear();
}

StreamedFile::StreamedFile(StagedFiles& files, std::filesystem::path file) : path_(std::move(file)) {
    check_replaceable(path_);
    writing(path_, [&] { file_.emplace(files.reserve(path_), O_WRONLY | O_CREAT | O_TRUNC); });
}

void StreamedFile::flush() {
    writing(path_, [this] { file_->write(buffer_); });
    buffer_.clear();
}

}  // namespace spinwind
