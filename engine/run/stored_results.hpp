#pragma once

#include <filesystem>
#include <spinwind/monitor.hpp>

#include "engine/io/hdf5/hdf5.hpp"

namespace spinwind {

/// The one reader of results.h5. It fills in what files of the first release lack, so that all else can rely
/// on a Dataset that describes itself. Throws InputError.
[[nodiscard]] Dataset read_results(const std::filesystem::path& file);

/// The same for a file that is open.
[[nodiscard]] Dataset read_results(const Hdf5Reader& reader, const std::filesystem::path& file);

/// Adds the parts of results that were read from this file. One that is missing or of another run is left
/// out, with a warning. Throws InputError.
void read_parts(const std::filesystem::path& file, Dataset& results, Monitor& monitor);

/// Adds the attributes by which a file keeps the dataset's tables, and by which a damaged one is known.
void describe_for_storage(Dataset& results);

/// With all the attributes that its file would have.
[[nodiscard]] Dataset as_stored(Dataset results);

}  // namespace spinwind
