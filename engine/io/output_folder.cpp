#include "engine/io/output_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <system_error>

#include "engine/core/error.hpp"
#include "engine/io/staged_files.hpp"

namespace spinwind {
namespace {

/// False if the run before us removed the file between our opening and locking it.
bool is_still_at(const File& file, const std::filesystem::path& path) {
    struct stat opened {};
    struct stat named {};
    return fstat(file.descriptor(), &opened) == 0 && stat(path.c_str(), &named) == 0 &&
           opened.st_ino == named.st_ino;
}

}  // namespace

OutputClaim::OutputClaim(const std::filesystem::path& folder, const std::string& name)
    : path_(folder / ("." + name + ".lock")) {
    const Location where{folder.empty() ? "." : folder.string()};
    try {
        std::filesystem::create_directories(where.source);
        do {
            lock_.emplace(path_, O_RDWR | O_CREAT);
            if (flock(lock_->descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
                throw InputError(where,
                                 "another run is writing these files in this folder. Wait for it, or choose "
                                 "another with -o.");
            }
        } while (!is_still_at(*lock_, path_));
    } catch (const std::system_error& error) {
        throw InputError(
            where, "cannot write to this folder: " + error.code().message() + ". Choose another with -o.");
    }
}

OutputClaim::~OutputClaim() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
}

void check_replaceable(const std::filesystem::path& file) {
    if (std::error_code ignored; std::filesystem::is_directory(file, ignored)) {
        throw InputError({file.string()},
                         "a folder stands where this file is to be written. Move it, or choose another -o.");
    }
}

void write_whole_file(const std::filesystem::path& file, std::string_view bytes) {
    namespace fs = std::filesystem;
    if (std::error_code ignored; fs::is_other(file, ignored) || fs::is_symlink(file, ignored))
        return writing(file, [&] { File(file, O_WRONLY | O_CREAT | O_TRUNC).write(bytes); });
    check_replaceable(file);
    const OutputClaim claim(file.parent_path(), file.filename().string());
    StagedFiles files;
    files.stage_bytes(file, bytes);
    files.publish();
}

}  // namespace spinwind
