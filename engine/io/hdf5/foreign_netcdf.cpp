#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/hdf5_checksums.hpp"
#include "engine/io/hdf5/hdf5_file.hpp"
#include "engine/io/hdf5/hdf5_parts.hpp"

namespace spinwind {
namespace {

using hdf5::checked;
using hdf5::Handle;

template <class Read>
auto reading_foreign(const std::filesystem::path& path, const std::string& what, Read read) {
    return hdf5::read_or_explain(path, what, "it is compressed in a way that spinwind does not know", read);
}

/// netCDF's own texts have a fixed length, and h5netcdf's may not.
std::string any_text(const Handle& array, const std::string& name, const Handle& type) {
    if (H5Tis_variable_str(type.id()) > 0) return hdf5::text_attribute(array, name);
    std::string text(H5Tget_size(type.id()), '\0');
    hdf5::read_attribute(array, name, type.id(), text.data());
    return text.substr(0, text.find('\0'));
}

ForeignNetcdf::Array described(const Handle& array, const std::string& name) {
    ForeignNetcdf::Array found;
    found.name = name;
    found.shape = hdf5::shape_of(array);
    found.dimensions = hdf5::dimensions_of(array, name, found.shape.size());
    for (const auto& key : hdf5::attribute_names(array)) {
        const Handle attribute(H5Aopen(array.id(), key.c_str(), H5P_DEFAULT));
        if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute.id())).id()) != 1) continue;
        const Handle type(H5Aget_type(attribute.id()));
        const H5T_class_t kind = H5Tget_class(type.id());
        if (kind == H5T_FLOAT || kind == H5T_INTEGER)
            hdf5::read_attribute(array, key, H5T_NATIVE_DOUBLE, &found.numbers[key]);
        if (kind == H5T_STRING && key == "units") found.units = any_text(array, key, type);
    }
    return found;
}

template <class Number>
std::vector<Number> read_slice(const Handle& root, const ForeignNetcdf::Array& array, hid_t type,
                               std::optional<std::size_t> slice, const std::string& subject) {
    std::vector<std::size_t> shape = array.shape;
    if (slice) shape[0] = 1;
    std::vector<Number> values(hdf5::count_that_fits(shape, sizeof(Number), subject));
    const std::vector<hsize_t> sizes(shape.begin(), shape.end());
    std::vector<hsize_t> start(shape.size());
    start[0] = slice.value_or(0);
    const Handle stored(H5Dopen2(root.id(), array.name.c_str(), H5P_DEFAULT));
    const Handle in_file(H5Dget_space(stored.id()));
    const Handle in_memory(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr));
    checked(H5Sselect_hyperslab(in_file.id(), H5S_SELECT_SET, start.data(), nullptr, sizes.data(), nullptr));
    checked(H5Dread(stored.id(), type, in_memory.id(), in_file.id(), H5P_DEFAULT, values.data()));
    return values;
}

}  // namespace

bool ForeignNetcdf::is_one(const std::filesystem::path& path) {
    try {
        if (hdf5::check_file_checksum(path) != hdf5::FileChecksum::absent) return false;
        const hdf5::Turn turn;
        return H5Aexists(hdf5::OpenFile(path).root().id(), "format_version") == 0;
    } catch (const std::system_error&) {
        return false;
    }
}

ForeignNetcdf::ForeignNetcdf(std::filesystem::path path) : path_(std::move(path)) {
    reading_foreign(path_, "its contents", [this] {
        file_ = std::make_shared<hdf5::OpenFile>(path_);
        const hid_t root = file_->root().id();
        for (const auto& name : hdf5::variable_names(file_->root(), H5_INDEX_NAME)) {
            const Handle item(H5Oopen(root, name.c_str(), H5P_DEFAULT));
            if (H5Iget_type(item.id()) != H5I_DATASET) continue;
            if (Array array = described(item, name);
                !array.shape.empty() && array.dimensions.size() == array.shape.size())
                arrays_.push_back(std::move(array));
        }
    });
}

std::vector<float> ForeignNetcdf::floats(const Array& array, std::optional<std::size_t> slice) const {
    return reading_foreign(path_, array.name, [&] {
        return read_slice<float>(file_->root(), array, H5T_NATIVE_FLOAT, slice,
                                 path_.string() + ": " + array.name);
    });
}

std::vector<double> ForeignNetcdf::numbers(const Array& array) const {
    return reading_foreign(path_, array.name, [&] {
        return read_slice<double>(file_->root(), array, H5T_NATIVE_DOUBLE, {},
                                  path_.string() + ": " + array.name);
    });
}

std::vector<std::string> ForeignNetcdf::texts(const Array& array) const {
    return reading_foreign(path_, array.name, [&] {
        const Handle stored(H5Dopen2(file_->root().id(), array.name.c_str(), H5P_DEFAULT));
        if (H5Tis_variable_str(Handle(H5Dget_type(stored.id())).id()) <= 0) return std::vector<std::string>{};
        const std::size_t count = hdf5::count_that_fits(array.shape, sizeof(std::string), path_.string());
        return std::get<std::vector<std::string>>(hdf5::values_of(stored, count));
    });
}

}  // namespace spinwind
