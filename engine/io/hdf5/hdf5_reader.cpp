#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "engine/core/error.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/hdf5_checksums.hpp"
#include "engine/io/hdf5/hdf5_file.hpp"
#include "engine/io/hdf5/hdf5_parts.hpp"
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
    return hdf5::read_or_explain(path, what, "spinwind did not write it", read);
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
        throw InputError({path_.string()}, fmt::format("the file has format {}, but this spinwind reads "
                                                       "formats up to {}. Use a newer version of spinwind.",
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
        for (const auto& name : attribute_names(file_->root()))
            dataset.attributes[name] = any_attribute(file_->root(), name);
        for (const auto& name : variable_names(file_->root(), H5_INDEX_CRT_ORDER)) {
            mann::check_stop();
            const Handle array =
                reading(path_, name, [&] { return Handle(H5Dopen2(root, name.c_str(), H5P_DEFAULT)); });
            const auto sizes = shape_of(array);
            const auto& variable = dataset.variables.emplace_back(Variable{
                name, dimensions_of(array, name, sizes.size()),
                H5Aexists(array.id(), "units") > 0 ? text_attribute(array, "units") : "",
                text_attribute(array, "long_name"),
                values_of(array,
                          hdf5::count_that_fits(sizes, H5Tget_size(Handle(H5Dget_type(array.id())).id()),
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

std::string stored_kind(const std::filesystem::path& file) {
    try {
        std::error_code ignored;
        return std::filesystem::is_regular_file(file, ignored) ? Hdf5Reader(file).kind() : "";
    } catch (const InputError&) {
        return "";
    }
}

}  // namespace spinwind
