#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/io/hdf5/hdf5_handle.hpp"

/// Reads the parts of an open file, during a Turn. Failures are std::system_error.
namespace spinwind::hdf5 {

/// Of one value.
void read_attribute(const Handle& owner, const std::string& name, hid_t type, void* value);
[[nodiscard]] std::string text_attribute(const Handle& owner, const std::string& name);

[[nodiscard]] std::vector<std::string> attribute_names(const Handle& owner);
[[nodiscard]] std::vector<std::string> variable_names(const Handle& group, H5_index_t order);

[[nodiscard]] std::vector<std::size_t> shape_of(const Handle& array);
[[nodiscard]] std::vector<std::string> dimensions_of(const Handle& array, const std::string& name,
                                                     std::size_t rank);
[[nodiscard]] Values values_of(const Handle& array, std::size_t count);

/// The product of the sizes. Throws InputError if the values would not fit into the memory.
[[nodiscard]] std::size_t count_that_fits(const std::vector<std::size_t>& sizes, std::size_t bytes_each,
                                          const std::string& subject);

}  // namespace spinwind::hdf5
