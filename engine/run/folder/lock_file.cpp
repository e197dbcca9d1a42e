#include "engine/run/folder/lock_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <system_error>
#include <thread>

namespace spinwind {
namespace {

/// False if the holder before us removed the file between our opening and locking it.
bool is_still_at(const File& file, const std::filesystem::path& path) {
    struct stat opened {};
    struct stat named {};
    return fstat(file.descriptor(), &opened) == 0 && stat(path.c_str(), &named) == 0 &&
           opened.st_ino == named.st_ino;
}

}  // namespace

LockFile::LockFile(std::filesystem::path path, std::chrono::milliseconds patience) : path_(std::move(path)) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    do {
        const File& file = file_.emplace(path_, O_RDWR | O_CREAT | O_NOFOLLOW);
        while (flock(file.descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            if (std::chrono::steady_clock::now() >= deadline)
                throw std::system_error(EWOULDBLOCK, std::generic_category());
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
        }
    } while (!is_still_at(*file_, path_));
}

LockFile::~LockFile() {
    // A file with contents is not ours, whatever its name.
    if (std::error_code ignored; std::filesystem::file_size(path_, ignored) == 0)
        std::filesystem::remove(path_, ignored);
}

}  // namespace spinwind
