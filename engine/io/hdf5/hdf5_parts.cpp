#include "engine/io/hdf5/hdf5_parts.hpp"

#include <hdf5_hl.h>

#include <array>
#include <memory>
#include <numeric>

#include "engine/core/machine.hpp"

namespace spinwind::hdf5 {
namespace {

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
Values numbers_of(const Handle& array, std::size_t count, hid_t type) {
    std::vector<Number> numbers(count);
    checked(H5Dread(array.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers.data()));
    return numbers;
}

}  // namespace

void read_attribute(const Handle& owner, const std::string& name, hid_t type, void* value) {
    const Handle attribute(H5Aopen(owner.id(), name.c_str(), H5P_DEFAULT));
    const Handle space(H5Aget_space(attribute.id()));
    checked(H5Sget_simple_extent_npoints(space.id()) == 1 ? H5Aread(attribute.id(), type, value) : -1);
}

std::string text_attribute(const Handle& owner, const std::string& name) {
    const Handle type = text_type();
    char* text = nullptr;
    read_attribute(owner, name, type.id(), static_cast<void*>(&text));
    const std::unique_ptr<char, decltype(&H5free_memory)> freed(text, H5free_memory);
    return text != nullptr ? text : "";
}

std::vector<std::string> attribute_names(const Handle& owner) {
    return names_by_index([&owner](hsize_t index, char* text, std::size_t size) {
        return H5Aget_name_by_idx(owner.id(), ".", H5_INDEX_NAME, H5_ITER_INC, index, text, size,
                                  H5P_DEFAULT);
    });
}

std::vector<std::string> variable_names(const Handle& group, H5_index_t order) {
    return names_by_index([&group, order](hsize_t index, char* text, std::size_t size) {
        return H5Lget_name_by_idx(group.id(), ".", order, H5_ITER_INC, index, text, size, H5P_DEFAULT);
    });
}

std::vector<std::size_t> shape_of(const Handle& array) {
    const Handle space(H5Dget_space(array.id()));
    std::vector<hsize_t> sizes(checked(H5Sget_simple_extent_ndims(space.id())));
    checked(H5Sget_simple_extent_dims(space.id(), sizes.data(), nullptr));
    return {sizes.begin(), sizes.end()};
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

Values values_of(const Handle& array, std::size_t count) {
    const Handle type(H5Dget_type(array.id()));
    if (H5Tequal(type.id(), H5T_NATIVE_FLOAT) > 0) return numbers_of<float>(array, count, H5T_NATIVE_FLOAT);
    if (H5Tequal(type.id(), H5T_NATIVE_INT8) > 0)
        return numbers_of<std::int8_t>(array, count, H5T_NATIVE_INT8);
    if (H5Tequal(type.id(), H5T_NATIVE_INT64) > 0)
        return numbers_of<std::int64_t>(array, count, H5T_NATIVE_INT64);
    if (H5Tget_class(type.id()) != H5T_STRING) return numbers_of<double>(array, count, H5T_NATIVE_DOUBLE);
    std::vector<char*> pointers(count);
    checked(H5Dread(array.id(), text_type().id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, pointers.data()));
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
    require_memory(count * static_cast<double>(bytes_each), subject,
                   "Read it on a machine with more memory.");
    return static_cast<std::size_t>(count);
}

}  // namespace spinwind::hdf5
