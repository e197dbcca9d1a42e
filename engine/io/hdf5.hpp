#pragma once

#include <filesystem>

#include "engine/io/dataset.hpp"

namespace spinwind {

/// Writes a dataset with dimension scales, so that h5py, xarray and netCDF readers all open it.
/// It takes no file lock, as those fail on NFS and Lustre: write to a staged path.
void write_hdf5(const Dataset& dataset, const std::filesystem::path& file);

}  // namespace spinwind
