#include "engine/io/hdf5/hdf5_disk.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <limits>
#include <new>

namespace spinwind::hdf5 {
namespace {

/// What the access properties carry to the driver.
struct DriverSettings {
    Disk* disk;
};

struct DriverFile : H5FD_t {
    Disk* disk;
    haddr_t allocated_end;
};

DriverFile& driver_file(H5FD_t* file) {
    return *static_cast<DriverFile*>(file);
}

const DriverFile& driver_file(const H5FD_t* file) {
    return *static_cast<const DriverFile*>(file);
}

/// An exception must not pass through HDF5's C code.
template <class Work>
herr_t status_of(Work work) noexcept {
    try {
        work();
        return 0;
    } catch (const std::exception&) {
        return -1;
    }
}

H5FD_t* open_driver_file(const char* /*name*/, unsigned /*flags*/, hid_t access, haddr_t /*largest*/) {
    // A link to another file comes without settings. Our files have no such links.
    const auto* settings = static_cast<const DriverSettings*>(H5Pget_driver_info(access));
    return settings == nullptr ? nullptr : new (std::nothrow) DriverFile{{}, settings->disk, 0};
}

/// The members are set by name, because their order differs between HDF5's releases. Without a function that
/// compares files, HDF5 takes no two for the same.
H5FD_class_t driver_class() {
    H5FD_class_t driver{};
#ifdef H5FD_CLASS_VERSION
    driver.version = H5FD_CLASS_VERSION;
    driver.value = H5_VFD_RESERVED;  // the first number that HDF5 leaves to others; it is not stored in files
#endif
    driver.name = "spinwind";
    driver.maxaddr = std::numeric_limits<off_t>::max();
    driver.fc_degree = H5F_CLOSE_STRONG;  // nothing may outlive the Disk
    driver.fapl_size = sizeof(DriverSettings);
    constexpr std::array<H5FD_mem_t, H5FD_MEM_NTYPES> free_lists = H5FD_FLMAP_DICHOTOMY;
    std::ranges::copy(free_lists, driver.fl_map);
    driver.open = open_driver_file;
    driver.close = [](H5FD_t* file) {
        delete &driver_file(file);
        return 0;
    };
    driver.query = [](const H5FD_t*, unsigned long* features) {
        *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA | H5FD_FEAT_DATA_SIEVE |
                    H5FD_FEAT_AGGREGATE_SMALLDATA;
        return 0;
    };
    driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t) { return driver_file(file).allocated_end; };
    driver.set_eoa = [](H5FD_t* file, H5FD_mem_t, haddr_t end) {
        driver_file(file).allocated_end = end;
        return 0;
    };
    driver.get_eof = [](const H5FD_t* file, H5FD_mem_t) -> haddr_t { return driver_file(file).disk->size(); };
    driver.read = [](H5FD_t* file, H5FD_mem_t, hid_t, haddr_t offset, std::size_t size, void* buffer) {
        return status_of([&] { driver_file(file).disk->read(offset, {static_cast<char*>(buffer), size}); });
    };
    driver.write = [](H5FD_t* file, H5FD_mem_t, hid_t, haddr_t offset, std::size_t size, const void* bytes) {
        return status_of([&] {
            driver_file(file).disk->write(offset, {static_cast<const char*>(bytes), size});
        });
    };
    driver.truncate = [](H5FD_t* file, hid_t, hbool_t) {
        driver_file(file).disk->resize(driver_file(file).allocated_end);
        return 0;
    };
    return driver;
}

}  // namespace

Disk::Disk(const std::filesystem::path& path, int flags)
    : file_(path, flags), size_(checked(lseek(file_.descriptor(), 0, SEEK_END))) {}

void Disk::read(std::size_t offset, std::span<char> buffer) const {
    std::ranges::fill(buffer.subspan(file_.read_at(offset, buffer)), '\0');
    for (const auto& piece : unwritten_) {
        const std::size_t start = std::max(offset, piece.offset);
        const std::size_t end = std::min(offset + buffer.size(), piece.offset + piece.bytes.size());
        if (start < end) piece.bytes.copy(&buffer[start - offset], end - start, start - piece.offset);
    }
}

void Disk::write(std::size_t offset, std::string_view bytes) {
    size_ = std::max(size_, offset + bytes.size());
    if (!failure_) {
        try {
            checked(lseek(file_.descriptor(), static_cast<off_t>(offset), SEEK_SET));
            file_.write(bytes);
        } catch (const std::system_error& error) {
            failure_ = error.code();
        }
    }
    if (failure_) unwritten_.push_back({offset, std::string(bytes)});
}

void Disk::resize(std::size_t size) {
    if (!failure_ && size != size_ && ftruncate(file_.descriptor(), static_cast<off_t>(size)) != 0)
        failure_.assign(errno, std::generic_category());
    size_ = size;
}

void Disk::check() const {
    if (failure_) throw std::system_error(failure_);
}

void Disk::close() {
    check();
    file_.close();
}

Handle register_driver() {
    const H5FD_class_t driver = driver_class();
    return Handle(H5FDregister(&driver));
}

Handle access_through(const Handle& driver, Disk& disk) {
    Handle access(H5Pcreate(H5P_FILE_ACCESS));
    const DriverSettings settings{&disk};
    checked(H5Pset_driver(access.id(), driver.id(), &settings));
    return access;
}

}  // namespace spinwind::hdf5
