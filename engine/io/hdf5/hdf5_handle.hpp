#pragma once

#include <hdf5.h>

#include <cerrno>
#include <cstdint>
#include <system_error>
#include <utility>

#include "engine/io/hdf5/hdf5_turn.hpp"

namespace spinwind::hdf5 {

/// For calls of HDF5 and of the system. Where there is a cause, they leave it in errno.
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
        if (id_ < 0) return;
        const Turn turn;  // a handle may outlive the turn in which it was made
        H5Idec_ref(id_);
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

}  // namespace spinwind::hdf5
