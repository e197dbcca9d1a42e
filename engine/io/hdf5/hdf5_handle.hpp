#pragma once

#include <hdf5.h>

#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <system_error>
#include <utility>

#include "engine/core/dataset.hpp"

namespace spinwind::hdf5 {

/// HDF5 leaves the cause of a failed write in errno.
inline std::int64_t checked(std::int64_t status) {
    if (status < 0) throw std::system_error(errno != 0 ? errno : EIO, std::generic_category());
    return status;
}

class Handle {
public:
    explicit Handle(hid_t id) : id_(checked(id)) {}
    Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
    Handle& operator=(Handle&&) = delete;
    ~Handle() {
        if (id_ >= 0) H5Idec_ref(id_);
    }

    /// Closing writes what is buffered, so it can fail.
    void close() { checked(H5Idec_ref(std::exchange(id_, -1))); }
    [[nodiscard]] hid_t id() const { return id_; }

private:
    hid_t id_;
};

inline Handle text_type() {
    Handle type(H5Tcopy(H5T_C_S1));
    checked(H5Tset_size(type.id(), H5T_VARIABLE));
    checked(H5Tset_cset(type.id(), H5T_CSET_UTF8));
    return type;
}

/// For opening a file without a lock, and without HDF5's own messages.
inline Handle quiet_access() {
    H5dont_atexit();  // HDF5 1.10 crashes at exit on a file that a full disk kept it from closing
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    Handle access(H5Pcreate(H5P_FILE_ACCESS));
    checked(H5Pset_file_locking(access.id(), false, true));
    return access;
}

/// Without time stamps, equal results give equal files. netCDF wants the order of creation kept.
[[nodiscard]] Handle creation_properties(hid_t kind);

/// With the dataset's attributes, but not yet its variables.
[[nodiscard]] Handle create_file(const std::filesystem::path& path, const Dataset& dataset);

/// Gives an array the variable's name, units and dimensions.
void describe(const Handle& file, const Handle& array, const Variable& variable);

}  // namespace spinwind::hdf5
