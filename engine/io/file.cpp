#include "engine/io/file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "engine/core/error.hpp"

namespace spinwind {
namespace {

[[noreturn]] void fail_with_errno() {
    throw std::system_error(errno, std::generic_category());
}

}  // namespace

File::File(const std::filesystem::path& path, int flags)
    : descriptor_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) fail_with_errno();
}

File::~File() {
    if (descriptor_ >= 0) close(descriptor_);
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

MappedFile::MappedFile(const std::filesystem::path& path) try {
    const std::size_t size = std::filesystem::file_size(path);
    const File file(path, O_RDONLY);
    if (size == 0) return;
    const void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.descriptor(), 0);
    if (start == MAP_FAILED) fail_with_errno();
    bytes_ = {static_cast<const char*>(start), size};
} catch (const std::system_error& error) {
    throw InputError({path.string()},
                     "cannot read the file: " + error.code().message() + ". Check its path and permissions.");
}

MappedFile::~MappedFile() {
    if (!bytes_.empty()) munmap(const_cast<char*>(bytes_.data()), bytes_.size());
}

void sync_folder(const std::filesystem::path& folder) {
    File(folder.empty() ? "." : folder, O_RDONLY | O_DIRECTORY).sync();
}

}  // namespace spinwind
