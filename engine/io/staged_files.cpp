#include "engine/io/staged_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <stdexcept>
#include <system_error>

#include "engine/io/file.hpp"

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
    files_.push_back(file);
    try {
        write(hidden(file));
        File(hidden(file), O_WRONLY).sync();
    } catch (const std::system_error& error) {
        throw std::runtime_error(
            fmt::format("{}: cannot write the file: {}. Earlier files are untouched. Free some "
                        "space, or choose another -o.",
                        file.string(), error.code().message()));
    }
}

void StagedFiles::stage_bytes(const std::filesystem::path& file, std::string_view bytes) {
    stage(file, [bytes](const auto& path) { File(path, O_WRONLY | O_CREAT | O_TRUNC).write(bytes); });
}

void StagedFiles::publish() {
    for (const auto& file : files_) std::filesystem::rename(hidden(file), file);
    if (!files_.empty()) sync_folder(files_.front().parent_path());
    files_.clear();
}

}  // namespace spinwind
