#pragma once

#include <filesystem>
#include <string_view>
#include <utility>

namespace spinwind {

/// An open file descriptor. Every failure is a std::system_error.
class File {
public:
    /// `flags` are those of open(2).
    File(const std::filesystem::path& path, int flags);
    File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
    File& operator=(File&&) = delete;
    ~File();

    void write(std::string_view bytes) const;
    /// Returns once the contents are on the disk.
    void sync() const;
    [[nodiscard]] int descriptor() const { return descriptor_; }

private:
    int descriptor_;
};

/// A whole file, mapped for reading. Throws InputError if it cannot be read.
class MappedFile {
public:
    explicit MappedFile(const std::filesystem::path& path);
    MappedFile(MappedFile&& other) noexcept : bytes_(std::exchange(other.bytes_, {})) {}
    MappedFile& operator=(MappedFile&&) = delete;
    ~MappedFile();

    [[nodiscard]] std::string_view bytes() const { return bytes_; }

private:
    std::string_view bytes_;
};

/// Makes the folder's entries, such as a rename, survive a power cut.
void sync_folder(const std::filesystem::path& folder);

}  // namespace spinwind
