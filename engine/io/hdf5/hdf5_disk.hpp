#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <system_error>
#include <vector>

#include "engine/io/files/file.hpp"
#include "engine/io/hdf5/hdf5_handle.hpp"

namespace spinwind::hdf5 {

/// The bytes of an HDF5 file, for a file driver of our own. HDF5's default driver does not suit a library:
/// - After a failed write or close, HDF5 1.10 keeps a half-closed file, and crashes on it at exit. Here HDF5
///   never learns of such a failure, and the writer asks for it with `check`.
/// - It shares one state between all who open a file. So the host's handle would make our opening fail.
/// This driver takes no file lock, as those fail on NFS and Lustre.
class Disk {
public:
    /// `flags` are those of open(2).
    Disk(const std::filesystem::path& path, int flags);

    /// Beyond the end there are zeros.
    void read(std::size_t offset, std::span<char> buffer) const;
    /// After a failure the bytes go to memory, as HDF5 may read them back. So call `check` often.
    void write(std::size_t offset, std::string_view bytes);
    void resize(std::size_t size);
    [[nodiscard]] std::size_t size() const { return size_; }

    /// Throws the first failure of `write` or `resize`.
    void check() const;
    void close();

private:
    struct Unwritten {
        std::size_t offset;
        std::string bytes;
    };

    File file_;
    std::size_t size_;
    std::error_code failure_;
    std::vector<Unwritten> unwritten_;
};

/// Keep it until its files are closed: HDF5 1.10 uses a driver after it has let go of it.
[[nodiscard]] Handle register_driver();

/// File access properties with which HDF5 uses `disk`, whatever name it is given.
[[nodiscard]] Handle access_through(const Handle& driver, Disk& disk);

}  // namespace spinwind::hdf5
