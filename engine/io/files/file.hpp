#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>
#include <utility>

namespace spinwind {

/// What changes when a file is written.
struct FileState {
    bool is_regular, is_folder;
    std::size_t size;
    std::pair<std::int64_t, std::int64_t> written;  ///< Seconds and nanoseconds.

    bool operator==(const FileState&) const = default;
};

/// An open file descriptor. Every failure is a std::system_error.
class File {
public:
    /// `flags` are those of open(2).
    File(const std::filesystem::path& path, int flags);
    File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
    File& operator=(File&&) = delete;
    ~File();

    void write(std::string_view bytes) const;
    /// Fills as much of `buffer` as the file has left, and returns that number of bytes.
    [[nodiscard]] std::size_t read(std::span<char> buffer) const;
    /// The same from `offset` on. Several threads may call it at once.
    [[nodiscard]] std::size_t read_at(std::size_t offset, std::span<char> buffer) const;
    /// Returns once the contents are on the disk.
    void sync() const;
    /// Lets the disk start on what `sync` will wait for.
    void start_sync() const;
    /// Frees the system's copy of what is on the disk, for a file that will not be read soon.
    void leave_cache() const;
    /// Call this after writing. NFS may report a full disk only here, and the destructor cannot pass that on.
    void close();
    [[nodiscard]] FileState state() const;
    [[nodiscard]] int descriptor() const { return descriptor_; }

private:
    int descriptor_;
};

/// Opens, writes and closes. `flags` are those of open(2), besides O_WRONLY.
void write_file(const std::filesystem::path& path, std::string_view bytes, int flags);

void sync_file(const std::filesystem::path& path);

/// Makes the folder's entries, such as a rename, survive a power cut.
void sync_folder(const std::filesystem::path& folder);

}  // namespace spinwind
