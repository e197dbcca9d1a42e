#pragma once

#include <hdf5.h>

#include <functional>
#include <mutex>

namespace spinwind::hdf5 {

/// Our turn at the HDF5 library, which we share with the host. Make every call of HDF5 during one, on the
/// same thread. It switches the host's error handler off, and puts it back at the end. Some builds of HDF5
/// have one handler for all threads, so our threads wait for each other's turns. Turns may be nested.
class Turn {
public:
    Turn();
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn();

private:
    std::scoped_lock<std::recursive_mutex> lock_;
    std::function<void()> restore_handler_;
};

}  // namespace spinwind::hdf5
