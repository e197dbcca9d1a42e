#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/core/dataset.hpp"

namespace spinwind {

/// Writes a dataset with dimension scales, so that h5py, xarray and netCDF readers all open it.
/// It takes no file lock, as those fail on NFS and Lustre: write to a staged path. Returns the file's
/// `fast_checksum`.
std::string write_hdf5(const Dataset& dataset, const std::filesystem::path& file);

/// The same for a table of doubles that is too long for memory. Failures are std::system_error.
class Hdf5Series {
public:
    /// The description's first variable is the one dimension of all. Their values are not used.
    Hdf5Series(const Dataset& description, const std::filesystem::path& file);
    Hdf5Series(const Hdf5Series&) = delete;
    Hdf5Series& operator=(const Hdf5Series&) = delete;
    ~Hdf5Series();

    void append(std::span<const double> row);
    void close();

private:
    struct Open;
    std::unique_ptr<Open> open_;
};

namespace hdf5 {
class OpenFile;
}

/// One of our own files. Whatever cannot be read is an InputError.
class Hdf5Reader {
public:
    /// Refuses a file that is damaged or of a newer format.
    explicit Hdf5Reader(std::filesystem::path path);
    /// Also refuses one whose root attribute "kind" is another.
    Hdf5Reader(std::filesystem::path path, const std::string& wanted_kind);

    [[nodiscard]] std::string kind() const;
    /// Whether its checksum shows that no byte has changed since spinwind wrote it.
    [[nodiscard]] bool is_untouched() const { return is_untouched_; }
    [[nodiscard]] Dataset dataset() const;
    [[nodiscard]] double number(const std::string& attribute) const;

private:
    [[nodiscard]] std::vector<std::size_t> shape(const std::string& variable) const;

    std::filesystem::path path_;
    std::shared_ptr<const hdf5::OpenFile> file_;
    bool is_untouched_ = false;
};

/// The root attribute "kind". Empty if there is no such file, or none that can be read.
[[nodiscard]] std::string stored_kind(const std::filesystem::path& file);

}  // namespace spinwind
