#pragma once

#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/core/error.hpp"
#include "engine/io/hdf5/hdf5_handle.hpp"

/// Reads the parts of an open file, during a Turn. Failures are std::system_error.
namespace spinwind::hdf5 {

/// Calls `read` during a Turn, and turns its failure into an InputError. `other_cause` is the one beside
/// damage.
template <class Read>
auto read_or_explain(const std::filesystem::path& path, const std::string& what, const char* other_cause,
                     Read read) {
    try {
        const Turn turn;
        return read();
    } catch (const std::system_error&) {
        throw InputError({path.string()},
                         "cannot read " + what + ". The file is cut off or damaged, or " + other_cause + ".");
    }
}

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
