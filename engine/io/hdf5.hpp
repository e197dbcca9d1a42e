#pragma once

#include <filesystem>
#include <memory>

#include "engine/io/dataset.hpp"

namespace spinwind {

/// Of every HDF5 file that we write. Raise it only with a migration for the files that users have.
inline constexpr std::int64_t format_version = 1;

/// Writes a dataset with dimension scales, so that h5py, xarray and netCDF readers all open it.
/// It takes no file lock, as those fail on NFS and Lustre: write to a staged path.
void write_hdf5(const Dataset& dataset, const std::filesystem::path& file);

namespace hdf5 {
class Handle;
}

/// One of our own files. Whatever cannot be read is an InputError.
class Hdf5Reader {
public:
    /// Refuses a file of a newer format, or whose root attribute "kind" is another.
    Hdf5Reader(std::filesystem::path path, const std::string& kind);

    [[nodiscard]] double number(const std::string& attribute) const;
    [[nodiscard]] std::vector<std::size_t> shape(const std::string& variable) const;
    [[nodiscard]] std::vector<float> floats(const std::string& variable) const;

private:
    std::filesystem::path path_;
    std::shared_ptr<const hdf5::Handle> file_;
};

}  // namespace spinwind
