#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/io/hdf5/hdf5_handle.hpp"

namespace spinwind::hdf5 {

/// Ties arrays to their axes, with the two attributes of HDF5's specification of dimension scales.
/// H5DSattach_scale writes an axis's whole list anew for each array, which took a third of a small file's
/// time.
class ScaleLinks {
public:
    explicit ScaleLinks(const Handle& file) : file_(&file) {}

    /// An axis must be added before the arrays that have it.
    void add(const Handle& array, const Variable& variable);

    /// Once all arrays are added.
    void finish() const;

private:
    struct BackLink {
        hobj_ref_t array;
        int dimension;
    };
    struct Scale {
        hobj_ref_t reference;
        std::vector<BackLink> arrays;
    };

    const Handle* file_;
    std::map<std::string, Scale> scales_;
};

}  // namespace spinwind::hdf5
