#include <fmt/format.h>
#include <hdf5_hl.h>

#include <functional>
#include <numeric>

#include "engine/core/error.hpp"
#include "engine/core/machine.hpp"
#include "engine/io/file.hpp"
#include "engine/io/hdf5.hpp"
#include "engine/io/hdf5_handle.hpp"

namespace spinwind {
namespace {

using hdf5::checked;
using hdf5::Handle;

template <class Read>
auto reading(const std::filesystem::path& path, const std::string& what, Read read) {
    try {
        return read();
    } catch (const std::system_error&) {
        throw InputError(
            {path.string()},
            fmt::format("cannot read {}. The file is damaged, or spinwind did not write it.", what));
    }
}

void read_attribute(const Handle& file, const std::string& name, hid_t type, void* value) {
    const Handle attribute(H5Aopen(file.id(), name.c_str(), H5P_DEFAULT));
    const Handle space(H5Aget_space(attribute.id()));
    checked(H5Sget_simple_extent_npoints(space.id()) == 1 ? H5Aread(attribute.id(), type, value) : -1);
}

std::string text_attribute(const Handle& file, const std::string& name) {
    const Handle type = hdf5::text_type();
    char* text = nullptr;
    read_attribute(file, name, type.id(), static_cast<void*>(&text));
    const std::unique_ptr<char, decltype(&H5free_memory)> owner(text, H5free_memory);
    return text != nullptr ? text : "";
}

}  // namespace

Hdf5Reader::Hdf5Reader(std::filesystem::path path, const std::string& kind) : path_(std::move(path)) {
    const MappedFile readable(path_);  // gives the system's reason if it is not
    file_ = reading(path_, "it as HDF5", [&] {
        return std::make_shared<Handle>(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, hdf5::quiet_access().id()));
    });
    if (const double version = number("format_version"); version > format_version) {
        throw InputError(
            {path_.string()},
            fmt::format("the file has format {}, but this spinwind reads formats up to {}. Use a newer one.",
                        version, format_version));
    }
    if (reading(path_, "its kind", [&] { return text_attribute(*file_, "kind"); }) != kind)
        throw InputError({path_.string()}, fmt::format("the file does not hold a {}. Check its name.", kind));
}

double Hdf5Reader::number(const std::string& attribute) const {
    double value = 0;
    reading(path_, attribute, [&] { read_attribute(*file_, attribute, H5T_NATIVE_DOUBLE, &value); });
    return value;
}

std::vector<std::size_t> Hdf5Reader::shape(const std::string& variable) const {
    return reading(path_, variable, [&] {
        const Handle array(H5Dopen2(file_->id(), variable.c_str(), H5P_DEFAULT));
        const Handle space(H5Dget_space(array.id()));
        std::vector<hsize_t> sizes(checked(H5Sget_simple_extent_ndims(space.id())));
        checked(H5Sget_simple_extent_dims(space.id(), sizes.data(), nullptr));
        return std::vector<std::size_t>(sizes.begin(), sizes.end());
    });
}

std::vector<float> Hdf5Reader::floats(const std::string& variable) const {
    const auto sizes = shape(variable);
    const double count =
        std::accumulate(sizes.begin(), sizes.end(), 1.0,
                        [](double product, std::size_t size) { return product * static_cast<double>(size); });
    require_memory(count * sizeof(float), path_.string() + ": " + variable, "Read it on a larger machine.");
    std::vector<float> values(static_cast<std::size_t>(count));
    reading(path_, variable,
            [&] { checked(H5LTread_dataset_float(file_->id(), variable.c_str(), values.data())); });
    return values;
}

}  // namespace spinwind
