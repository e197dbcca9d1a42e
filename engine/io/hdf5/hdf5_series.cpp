#include <hdf5_hl.h>

#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/hdf5_checksums.hpp"
#include "engine/io/hdf5/hdf5_file.hpp"

namespace spinwind {

using hdf5::checked;
using hdf5::Handle;

struct Hdf5Series::Open {
    static constexpr hsize_t chunk = 1 << 14;

    std::filesystem::path path;
    hdf5::OpenFile file;
    std::vector<Handle> arrays;
    std::vector<std::vector<double>> waiting;
    hsize_t written = 0;

    Open(const Dataset& description, const std::filesystem::path& name)
        : path(name), file(name, description) {}

    void flush() {
        const hdf5::Turn turn;
        const hsize_t count = waiting.front().size();
        const hsize_t total = written + count;
        for (std::size_t i = 0; i < arrays.size() && count > 0; ++i) {
            checked(H5Dset_extent(arrays[i].id(), &total));
            const Handle in_memory(H5Screate_simple(1, &count, nullptr));
            const Handle in_file(H5Dget_space(arrays[i].id()));
            checked(H5Sselect_hyperslab(in_file.id(), H5S_SELECT_SET, &written, nullptr, &count, nullptr));
            checked(H5Dwrite(arrays[i].id(), H5T_NATIVE_DOUBLE, in_memory.id(), in_file.id(), H5P_DEFAULT,
                             waiting[i].data()));
            waiting[i].clear();
        }
        written = total;
        file.check_writes();
    }
};

Hdf5Series::Hdf5Series(const Dataset& description, const std::filesystem::path& file) {
    const hdf5::Turn turn;
    open_ = std::make_unique<Open>(description, file);
    const hsize_t empty = 0;
    const hsize_t unlimited = H5S_UNLIMITED;
    const Handle space(H5Screate_simple(1, &empty, &unlimited));
    const Handle properties = hdf5::creation_properties(H5P_DATASET_CREATE);
    checked(H5Pset_chunk(properties.id(), 1, &Open::chunk));
    checked(H5Pset_fletcher32(properties.id()));
    hdf5::ScaleLinks links(open_->file.root());
    for (const auto& variable : description.variables) {
        open_->arrays.emplace_back(H5Dcreate2(open_->file.root().id(), variable.name.c_str(),
                                              H5T_NATIVE_DOUBLE, space.id(), H5P_DEFAULT, properties.id(),
                                              H5P_DEFAULT));
        hdf5::describe(open_->arrays.back(), variable, links);
    }
    links.finish();
    open_->waiting.resize(open_->arrays.size());
}

Hdf5Series::~Hdf5Series() = default;

void Hdf5Series::append(std::span<const double> row) {
    for (std::size_t i = 0; i < row.size(); ++i) open_->waiting[i].push_back(row[i]);
    if (open_->waiting.front().size() == Open::chunk) open_->flush();
}

void Hdf5Series::close() {
    const hdf5::Turn turn;
    open_->flush();
    for (auto& array : open_->arrays) array.close();
    open_->file.close();
    hdf5::append_file_checksum(open_->path);
}

}  // namespace spinwind
