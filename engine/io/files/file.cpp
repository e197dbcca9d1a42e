#include "engine/io/files/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace spinwind {
namespace {

[[noreturn]] void fail_with_errno() {
    throw std::system_error(errno, std::generic_category());
}

template <class ReadSome>
std::size_t fill(std::span<char> buffer, ReadSome read_some) {
    std::size_t filled = 0;
    while (filled < buffer.size()) {
        const auto count = read_some(buffer.subspan(filled));
        if (count == 0) break;
        if (count < 0 && errno != EINTR) fail_with_errno();
        if (count > 0) filled += count;
    }
    return filled;
}

}  // namespace

File::File(const std::filesystem::path& path, int flags)
    : descriptor_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) fail_with_errno();
}

File::~File() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

void File::write(std::string_view bytes) const {
    while (!bytes.empty()) {
        const auto written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail_with_errno();
        if (written > 0) bytes.remove_prefix(written);
    }
}

void File::sync() const {
    if (fsync(descriptor_) != 0 && errno != EINVAL) fail_with_errno();  // EINVAL: the file system has no sync
}

void File::leave_cache() const {
    posix_fadvise(descriptor_, 0, 0, POSIX_FADV_DONTNEED);
}

void File::close() {
    if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail_with_errno();
}

std::size_t File::read(std::span<char> buffer) const {
    return fill(buffer,
                [this](std::span<char> rest) { return ::read(descriptor_, rest.data(), rest.size()); });
}

std::size_t File::read_at(std::size_t offset, std::span<char> buffer) const {
    return fill(buffer, [&](std::span<char> rest) {
        return pread(descriptor_, rest.data(), rest.size(),
                     static_cast<off_t>(offset + buffer.size() - rest.size()));
    });
}

FileState File::state() const {
    struct stat found {};
    if (fstat(descriptor_, &found) != 0) fail_with_errno();
    return {S_ISREG(found.st_mode), S_ISDIR(found.st_mode), static_cast<std::size_t>(found.st_size),
            std::pair(found.st_mtim.tv_sec, found.st_mtim.tv_nsec)};
}

void File::start_sync() const {
    sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);  // only a hint, so `sync` reports any error
}

void write_file(const std::filesystem::path& path, std::string_view bytes, int flags) {
    File file(path, O_WRONLY | flags);
    file.write(bytes);
    file.close();
}

void sync_file(const std::filesystem::path& path) {
    File file(path, O_WRONLY);
    file.sync();
    file.close();
}

void sync_folder(const std::filesystem::path& folder) {
    File(folder.empty() ? "." : folder, O_RDONLY | O_DIRECTORY).sync();
}

}  // namespace spinwind
