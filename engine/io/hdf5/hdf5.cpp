#include "engine/io/hdf5/hdf5.hpp"

#include <fcntl.h>
#include <hdf5.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>

#include "engine/core/words.hpp"
#include "engine/io/hdf5/hdf5_checksums.hpp"
#include "engine/io/hdf5/hdf5_file.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

using hdf5::checked;
using hdf5::Handle;
using hdf5::OpenFile;

Handle type_of(double /*value*/) {
    return Handle(H5Tcopy(H5T_NATIVE_DOUBLE));
}
Handle type_of(float /*value*/) {
    return Handle(H5Tcopy(H5T_NATIVE_FLOAT));
}
Handle type_of(std::int8_t /*value*/) {
    return Handle(H5Tcopy(H5T_NATIVE_INT8));
}
Handle type_of(std::int64_t /*value*/) {
    return Handle(H5Tcopy(H5T_NATIVE_INT64));
}
Handle type_of(std::uint64_t /*value*/) {
    return Handle(H5Tcopy(H5T_NATIVE_UINT64));
}
Handle type_of(const char* /*value*/) {
    return hdf5::text_type();
}

template <class Scalar>
void write_attribute(const Handle& owner, const std::string& name, Scalar value) {
    const Handle type = type_of(value);
    const Handle space(H5Screate(H5S_SCALAR));
    const Handle attribute(
        H5Acreate2(owner.id(), name.c_str(), type.id(), space.id(), H5P_DEFAULT, H5P_DEFAULT));
    checked(H5Awrite(attribute.id(), type.id(), &value));
}

void write_attribute(const Handle& owner, const std::string& name, const std::string& text) {
    write_attribute(owner, name, valid_utf8(text).c_str());
}

/// Along the first dimension.
hsize_t rows_in_chunk(hsize_t rows, std::size_t bytes) {
    constexpr std::size_t chunk_bytes = 1 << 18;
    const hsize_t chunks = (bytes + chunk_bytes - 1) / chunk_bytes;
    return (rows + chunks - 1) / chunks;
}

/// A small array is stored inside its object's header, which has a checksum. A large one is cut along its
/// first dimension into chunks with a Fletcher checksum. So every HDF5 reader notices a damaged number.
template <class Array>
Handle storage_for(std::vector<hsize_t> shape, const Array& values) {
    constexpr std::size_t most_in_header = 1 << 14;
    Handle properties = hdf5::creation_properties(H5P_DATASET_CREATE);
    const std::size_t bytes = std::span(values).size_bytes();
    if (bytes > 0 && bytes <= most_in_header) checked(H5Pset_layout(properties.id(), H5D_COMPACT));
    if (bytes > most_in_header && std::is_arithmetic_v<typename Array::value_type>) {
        shape.front() = rows_in_chunk(shape.front(), bytes);
        checked(H5Pset_chunk(properties.id(), static_cast<int>(shape.size()), shape.data()));
        checked(H5Pset_fletcher32(properties.id()));
    }
    return properties;
}

/// For each array of texts HDF5 clears a buffer, by default of 1 MiB. That would take longer than the
/// writing.
Handle transfer_properties() {
    Handle properties(H5Pcreate(H5P_DATASET_XFER));
    checked(H5Pset_buffer(properties.id(), 1 << 14, nullptr, nullptr));
    return properties;
}

/// A part is a whole number of chunks. On a full disk, only one part piles up in memory.
void write_in_parts(const OpenFile& file, const Handle& array, const Handle& type,
                    const std::vector<hsize_t>& shape, std::span<const std::byte> bytes) {
    constexpr hsize_t chunks_in_part = 16;
    const hsize_t rows = shape.front();
    const hsize_t step = chunks_in_part * rows_in_chunk(rows, bytes.size());
    const Handle space(H5Dget_space(array.id()));
    const Handle transfer = transfer_properties();
    std::vector<hsize_t> start(shape.size());
    for (auto count = shape; start.front() < rows; start.front() += step) {
        mann::check_stop();
        count.front() = std::min(step, rows - start.front());
        checked(
            H5Sselect_hyperslab(space.id(), H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
        checked(H5Dwrite(array.id(), type.id(), space.id(), space.id(), transfer.id(), bytes.data()));
        file.check_writes();
    }
}

template <class Array>
Handle write_array(const OpenFile& file, const std::string& name, const std::vector<hsize_t>& shape,
                   const Array& values) {
    const Handle type = type_of(typename Array::value_type{});
    const Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
    Handle array(H5Dcreate2(file.root().id(), name.c_str(), type.id(), space.id(), H5P_DEFAULT,
                            storage_for(shape, values).id(), H5P_DEFAULT));
    if (shape.empty() || values.empty()) {
        checked(H5Dwrite(array.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    } else {
        write_in_parts(file, array, type, shape, std::as_bytes(std::span(values)));
    }
    return array;
}

Handle write_array(const OpenFile& file, const std::string& name, const std::vector<hsize_t>& shape,
                   const std::vector<std::string>& labels) {
    std::vector<std::string> texts(labels.size());
    std::ranges::transform(labels, texts.begin(), valid_utf8);
    std::vector<const char*> pointers(texts.size());
    std::ranges::transform(texts, pointers.begin(), [](const std::string& text) { return text.c_str(); });
    return write_array(file, name, shape, pointers);
}

void write_variable(const OpenFile& file, const Dataset& dataset, const Variable& variable,
                    hdf5::ScaleLinks& links) {
    const auto sizes = dataset.shape(variable.dimensions);
    const std::vector<hsize_t> shape(sizes.begin(), sizes.end());
    Handle array = std::visit(
        [&](const auto& values) { return write_array(file, variable.name, shape, values); }, variable.values);
    hdf5::describe(array, variable, links);
    array.close();
}

Handle create_root(const std::filesystem::path& path, const Handle& access) {
    // The oldest layout whose headers have checksums. Readers since 2008 know it.
    checked(H5Pset_libver_bounds(access.id(), H5F_LIBVER_V18, H5F_LIBVER_V18));
    const Handle creation = hdf5::creation_properties(H5P_FILE_CREATE);
    checked(H5Pset_link_creation_order(creation.id(), H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
    return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation.id(), access.id()));
}

}  // namespace

Handle hdf5::creation_properties(hid_t kind) {
    Handle properties(H5Pcreate(kind));
    checked(H5Pset_obj_track_times(properties.id(), false));
    checked(H5Pset_attr_creation_order(properties.id(), H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
    return properties;
}

OpenFile::OpenFile(const std::filesystem::path& path)
    : disk_(path, O_RDONLY),
      root_(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access_through(driver_, disk_).id())) {}

OpenFile::OpenFile(const std::filesystem::path& path, const Dataset& dataset)
    : disk_(path, O_RDWR | O_CREAT | O_TRUNC), root_(create_root(path, access_through(driver_, disk_))) {
    errno = 0;
    for (const auto& attribute : dataset.attributes)
        std::visit([&](const auto& value) { write_attribute(root_, attribute.first, value); },
                   attribute.second);
}

void OpenFile::close() {
    checked(H5Fflush(root_.id(), H5F_SCOPE_LOCAL));
    root_.close();
    disk_.close();
}

void hdf5::describe(const Handle& array, const Variable& variable, ScaleLinks& links) {
    write_attribute(array, "long_name", variable.description);
    if (!variable.units.empty()) write_attribute(array, "units", variable.units);
    links.add(array, variable);
}

std::string write_hdf5(const Dataset& dataset, const std::filesystem::path& file) {
    const std::string checksums = hdf5::content_checksums(dataset);
    {
        const hdf5::Turn turn;
        OpenFile written(file, dataset);
        write_attribute(written.root(), hdf5::checksums_attribute, checksums);
        hdf5::ScaleLinks links(written.root());
        for (const auto& variable : dataset.variables) write_variable(written, dataset, variable, links);
        links.finish();
        written.close();
    }
    return hdf5::append_file_checksum(file);
}

}  // namespace spinwind
