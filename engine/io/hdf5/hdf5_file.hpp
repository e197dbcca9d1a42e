#pragma once

#include <filesystem>

#include "engine/core/dataset.hpp"
#include "engine/io/hdf5/hdf5_disk.hpp"
#include "engine/io/hdf5/hdf5_handle.hpp"
#include "engine/io/hdf5/hdf5_scales.hpp"

namespace spinwind::hdf5 {

/// An open HDF5 file. Make it and use it during a Turn. Failures are std::system_error.
class OpenFile {
public:
    /// For reading.
    explicit OpenFile(const std::filesystem::path& path);
    /// A new file with the dataset's attributes, but not yet its variables.
    OpenFile(const std::filesystem::path& path, const Dataset& dataset);

    [[nodiscard]] const Handle& root() const { return root_; }
    /// Throws if the disk has refused a write. HDF5's own calls succeed even then.
    void check_writes() const { disk_.check(); }
    /// Close its arrays first.
    void close();

private:
    Disk disk_;
    Handle driver_ = register_driver();
    Handle root_;
};

/// Without time stamps, equal results give equal files. netCDF wants the order of creation kept.
[[nodiscard]] Handle creation_properties(hid_t kind);

/// Gives an array the variable's name, units and dimensions.
void describe(const Handle& array, const Variable& variable, ScaleLinks& links);

}  // namespace spinwind::hdf5
