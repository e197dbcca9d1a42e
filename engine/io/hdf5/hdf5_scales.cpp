#include "engine/io/hdf5/hdf5_scales.hpp"

#include <hdf5_hl.h>

#include <cstddef>

namespace spinwind::hdf5 {
namespace {

void write_list_attribute(const Handle& owner, const char* name, const Handle& type,
                          const Handle& stored_type, hsize_t count, const void* values) {
    const Handle space(H5Screate_simple(1, &count, nullptr));
    const Handle attribute(
        H5Acreate2(owner.id(), name, stored_type.id(), space.id(), H5P_DEFAULT, H5P_DEFAULT));
    checked(H5Awrite(attribute.id(), type.id(), values));
}

}  // namespace

void ScaleLinks::add(const Handle& array, const Variable& variable) {
    if (variable.dimensions.empty()) return;
    hobj_ref_t reference{};
    checked(H5Rcreate(&reference, array.id(), ".", H5R_OBJECT, -1));
    if (variable.dimensions == std::vector{variable.name}) {
        checked(H5DSset_scale(array.id(), variable.name.c_str()));
        scales_[variable.name].reference = reference;
        return;
    }
    std::vector<hvl_t> axes;
    for (const std::string& dimension : variable.dimensions) {
        Scale& scale = scales_.at(dimension);
        scale.arrays.push_back({reference, static_cast<int>(axes.size())});
        axes.push_back({1, &scale.reference});
    }
    const Handle type(H5Tvlen_create(H5T_STD_REF_OBJ));
    write_list_attribute(array, "DIMENSION_LIST", type, type, axes.size(), axes.data());
}

void ScaleLinks::finish() const {
    const Handle type(H5Tcreate(H5T_COMPOUND, sizeof(BackLink)));
    checked(H5Tinsert(type.id(), "dataset", offsetof(BackLink, array), H5T_STD_REF_OBJ));
    checked(H5Tinsert(type.id(), "dimension", offsetof(BackLink, dimension), H5T_NATIVE_INT));
    const Handle packed(H5Tcopy(type.id()));  // so that no undefined padding is stored
    checked(H5Tpack(packed.id()));
    for (const auto& [name, scale] : scales_) {
        if (scale.arrays.empty()) continue;
        Handle axis(H5Dopen2(file_->id(), name.c_str(), H5P_DEFAULT));
        write_list_attribute(axis, "REFERENCE_LIST", type, packed, scale.arrays.size(), scale.arrays.data());
        axis.close();
    }
}

}  // namespace spinwind::hdf5
