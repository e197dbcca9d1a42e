#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <sstream>

#include "engine/core/error.hpp"
#include "engine/core/machine.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/hdf5_checksums.hpp"
#include "engine/io/hdf5/hdf5_file.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

using hdf5::checked;
using hdf5::Handle;

[[noreturn]] void fail_as_damaged(const std::filesystem::path& path, const std::string& evidence) {
    throw InputError({path.string()},
                     fmt::format("the file is damaged, or another program has changed it: {}. "
                                 "Use a backup copy, or run spinwind again to make the file.",
                                 evidence));
}

template <class Read>
auto reading(const std::filesystem::path& path, const std::string& what, Read read) {
    try {
        const hdf5::Turn turn;
        return read();
    } catch (const std::system_error&) {
        throw InputError(
            {path.string()},
            fmt::format("cannot read {}. The file is cut off or damaged, or spinwind did not write it.",
                        what));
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

/// The names of the root's attributes or variables, in the order of their making.
template <class NameAt>
std::vector<std::string> names_by_index(NameAt name_at) {
    std::vector<std::string> names;
    for (ssize_t length = 0; (length = name_at(names.size(), nullptr, 0)) > 0;) {
        std::string name(length, ' ');
        checked(name_at(names.size(), name.data(), name.size() + 1));
        names.push_back(std::move(name));
    }
    return names;
}

template <class Number>
Attribute number_attribute(const Handle& file, const std::string& name, hid_t type) {
    Number value{};
    read_attribute(file, name, type, &value);
    return value;
}

Attribute any_attribute(const Handle& file, const std::string& name) {
    const Handle attribute(H5Aopen(file.id(), name.c_str(), H5P_DEFAULT));
    const Handle type(H5Aget_type(attribute.id()));
    if (H5Tget_class(type.id()) == H5T_STRING) return text_attribute(file, name);
    if (H5Tget_class(type.id()) == H5T_FLOAT) return number_attribute<double>(file, name, H5T_NATIVE_DOUBLE);
    return H5Tget_sign(type.id()) == H5T_SGN_NONE
               ? number_attribute<std::uint64_t>(file, name, H5T_NATIVE_UINT64)
               : number_attribute<std::int64_t>(file, name, H5T_NATIVE_INT64);
}

std::vector<std::string> dimensions_of(const Handle& array, const std::string& name, std::size_t rank) {
    if (H5DSis_scale(array.id()) > 0) return {name};
    std::vector<std::string> dimensions;
    const H5DS_iterate_t add_name = [](hid_t /*array*/, unsigned /*axis*/, hid_t scale, void* names) {
        std::array<char, 256> text{};
        if (H5DSget_scale_name(scale, text.data(), text.size()) < 0) return -1;
        static_cast<std::vector<std::string>*>(names)->emplace_back(text.data());
        return 1;
    };
    for (unsigned axis = 0; axis < rank; ++axis)
        checked(H5DSiterate_scales(array.id(), axis, nullptr, add_name, &dimensions));
    return dimensions;
}

template <class Number>
Values numbers_of(const Handle& array, std::size_t count, hid_t type) {
    std::vector<Number> numbers(count);
    checked(H5Dread(array.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers.data()));
    return numbers;
}

Values values_of(const Handle& array, std::size_t count) {
    const Handle type(H5Dget_type(array.id()));
    if (H5Tequal(type.id(), H5T_NATIVE_FLOAT) > 0) return numbers_of<float>(array, count, H5T_NATIVE_FLOAT);
    if (H5Tequal(type.id(), H5T_NATIVE_INT8) > 0)
        return numbers_of<std::int8_t>(array, count, H5T_NATIVE_INT8);
    if (H5Tequal(type.id(), H5T_NATIVE_INT64) > 0)
        return numbers_of<std::int64_t>(array, count, H5T_NATIVE_INT64);
    if (H5Tget_class(type.id()) != H5T_STRING) return numbers_of<double>(array, count, H5T_NATIVE_DOUBLE);
    std::vector<char*> pointers(count);
    checked(H5Dread(array.id(), hdf5::text_type().id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, pointers.data()));
    std::vector<std::string> texts;
    for (char* text : pointers) {
        texts.emplace_back(text != nullptr ? text : "");
        H5free_memory(text);
    }
    return texts;
}

std::size_t count_that_fits(const std::vector<std::size_t>& sizes, std::size_t bytes_each,
                            const std::string& subject) {
    const double count =
        std::accumulate(sizes.begin(), sizes.end(), 1.0,
                        [](double product, std::size_t size) { return product * static_cast<double>(size); });
    require_memory(count * static_cast<double>(bytes_each), subject, "Read it on a larger machine.");
    return static_cast<std::size_t>(count);
}

}  // namespace

Hdf5Reader::Hdf5Reader(std::filesystem::path path) : path_(std::move(path)) {
    try {
        const auto checksum = hdf5::check_file_checksum(path_);
        if (checksum == hdf5::FileChecksum::differs)
            fail_as_damaged(path_, "its bytes do not match their checksum");
        is_untouched_ = checksum == hdf5::FileChecksum::matches;
    } catch (const std::system_error& error) {
        fail_to_read(path_, error.code());
    }
    file_ = reading(path_, "it as HDF5", [&] { return std::make_shared<hdf5::OpenFile>(path_); });
    if (const double version = number("format_version"); version > format_version) {
        throw InputError(
            {path_.string()},
            fmt::format("the file has format {}, but this spinwind reads formats up to {}. Use a newer one.",
                        version, format_version));
    }
}

Hdf5Reader::Hdf5Reader(std::filesystem::path path, const std::string& wanted_kind)
    : Hdf5Reader(std::move(path)) {
    if (kind() != wanted_kind)
        throw InputError({path_.string()},
                         fmt::format("the file does not hold a {}. Check its name.", wanted_kind));
}

std::string Hdf5Reader::kind() const {
    return reading(path_, "its kind", [&] { return text_attribute(file_->root(), "kind"); });
}

Dataset Hdf5Reader::dataset() const {
    const hid_t root = file_->root().id();
    Dataset dataset;
    reading(path_, "its contents", [&] {
        for (const auto& name : names_by_index([root](hsize_t index, char*text, std::size_t size) {
                 return H5Aget_name_by_idx(root, ".", H5_INDEX_NAME, H5_ITER_INC, index, text, size,
                                           H5P_DEFAULT);
             }))
            dataset.attributes[name] = any_attribute(file_->root(), name);
        for (const auto& name : names_by_index([root](hsize_t index, char*text, std::size_t size) {
                 return H5Lget_name_by_idx(root, ".", H5_INDEX_CRT_ORDER, H5_ITER_INC, index, text, size,
                                           H5P_DEFAULT);
             })) {
            mann::check_stop();
            const auto sizes = shape(name);
            const Handle array(H5Dopen2(root, name.c_str(), H5P_DEFAULT));
            const auto& variable = dataset.variables.emplace_back(Variable{
                name, dimensions_of(array, name, sizes.size()),
                H5Aexists(array.id(), "units") > 0 ? text_attribute(array, "units") : "",
                text_attribute(array, "long_name"),
                values_of(array, count_that_fits(sizes, H5Tget_size(Handle(H5Dget_type(array.id())).id()),
                                                 path_.string() + ": " + name))});
            const bool known =
                std::ranges::all_of(variable.dimensions, [&](const auto& axis) { return dataset.has(axis); });
            checked(known && dataset.shape(variable.dimensions) == sizes ? 0 : -1);
        }
    });
    using_stored(path_, [&dataset] {
        std::istringstream written(
            dataset.attributes.contains("variables") ? dataset.attribute_text("variables") : "");
        written.imbue(std::locale::classic());
        for (std::string name; written >> name;) static_cast<void>(dataset.at(name));
    });
    if (const auto item = is_untouched_ ? "" : hdf5::first_changed_item(dataset); !item.empty())
        fail_as_damaged(path_, "the " + item + " does not match its checksum");
    return dataset;
}

double Hdf5Reader::number(const std::string& attribute) const {
    double value = 0;
    reading(path_, attribute, [&] { read_attribute(file_->root(), attribute, H5T_NATIVE_DOUBLE, &value); });
    return value;
}

std::vector<std::size_t> Hdf5Reader::shape(const std::string& variable) const {
    return reading(path_, variable, [&] {
        const Handle array(H5Dopen2(file_->root().id(), variable.c_str(), H5P_DEFAULT));
        const Handle space(H5Dget_space(array.id()));
        std::vector<hsize_t> sizes(checked(H5Sget_simple_extent_ndims(space.id())));
        checked(H5Sget_simple_extent_dims(space.id(), sizes.data(), nullptr));
        return std::vector<std::size_t>(sizes.begin(), sizes.end());
    });
}

std::string stored_kind(const std::filesystem::path& file) {
    try {
        std::error_code ignored;
        return std::filesystem::is_regular_file(file, ignored) ? Hdf5Reader(file).kind() : "";
    } catch (const InputError&) {
        return "";
    }
}

}  // namespace spinwind
