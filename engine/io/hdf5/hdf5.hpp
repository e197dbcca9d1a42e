#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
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
    std::filesystem::path path_;
    std::shared_ptr<const hdf5::OpenFile> file_;
    bool is_untouched_ = false;
};

/// A netCDF-4 file of another program. Whatever cannot be read is an InputError.
class ForeignNetcdf {
public:
    struct Array {
        std::string name, units;
        std::vector<std::string> dimensions;
        std::vector<std::size_t> shape;
        std::map<std::string, double> numbers;  ///< The attributes that are one number each.
    };

    /// False for our own files, also if they are damaged, and for all that HDF5 cannot open.
    [[nodiscard]] static bool is_one(const std::filesystem::path& path);

    explicit ForeignNetcdf(std::filesystem::path path);

    /// Those of the root group.
    [[nodiscard]] const std::vector<Array>& arrays() const { return arrays_; }

    /// All values, or those at one index of the first dimension.
    [[nodiscard]] std::vector<float> floats(const Array& array, std::optional<std::size_t> slice) const;
    [[nodiscard]] std::vector<double> numbers(const Array& array) const;
    /// Empty unless it holds texts of variable length.
    [[nodiscard]] std::vector<std::string> texts(const Array& array) const;

private:
    std::filesystem::path path_;
    std::shared_ptr<const hdf5::OpenFile> file_;
    std::vector<Array> arrays_;
};

/// The root attribute "kind". Empty if there is no such file, or none that can be read.
[[nodiscard]] std::string stored_kind(const std::filesystem::path& file);

}  // namespace spinwind
