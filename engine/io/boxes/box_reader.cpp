#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/machine.hpp"
#include "engine/core/words.hpp"
#include "engine/io/boxes/box_dataset.hpp"
#include "engine/io/boxes/box_reader.hpp"
#include "engine/io/files/checksum.hpp"
#include "engine/io/files/file_endings.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "mann/box/bts.hpp"
#include "mann/generate/lattice.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

constexpr float fastest_wind = 1e4;  // in m/s; bytes that are not little-endian floats soon exceed it

bool is_file(const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
}

/// One file for .bts and HDF5, and three for HAWC2, whose users also leave out the underscore.
std::vector<fs::path> find_files(const fs::path& name) {
    const std::string text = name.string();
    const std::string extension = lowercase(name.extension().string());
    if (extension == ".bts" || has_hdf5_ending(name)) return {name};
    const auto trio = [](const std::string& before, const std::string& after) {
        return std::vector<fs::path>{before + "u" + after, before + "v" + after, before + "w" + after};
    };
    if (is_file(name) && !extension.empty() &&
        name.stem().string().find_last_of("uvw") + 1 == name.stem().string().size())
        return trio(text.substr(0, text.size() - extension.size() - 1), name.extension().string());
    for (const auto& files : {box_paths(name, BoxFormat::hawc2), trio(text, ".bin"),
                              box_paths(name, BoxFormat::bts), box_paths(name, BoxFormat::hdf5)}) {
        if (std::ranges::any_of(files, is_file)) return files;
    }
    throw InputError({text},
                     fmt::format("there is no box here: none of {0}_u.bin, {0}u.bin, {0}.bts and {0}.h5 "
                                 "exists. Check the prefix.",
                                 name.filename().string()));
}

std::string grid_text(const mann::Grid& grid) {
    return fmt::format("{} points at {} m", points_text(grid), joined_numbers(grid.spacing, "×"));
}

}  // namespace

std::string points_text(const mann::Grid& grid) {
    return fmt::format("{}×{}×{}", grid.points[0], grid.points[1], grid.points[2]);
}

std::vector<std::filesystem::path> box_paths(const std::filesystem::path& prefix, BoxFormat format) {
    const std::string stem = prefix.string();
    if (format == BoxFormat::hawc2) return {stem + "_u.bin", stem + "_v.bin", stem + "_w.bin"};
    if (format == BoxFormat::hdf5) return {has_hdf5_ending(prefix) ? stem : stem + ".h5"};
    return {lowercase(prefix.extension().string()) == ".bts" ? stem : stem + ".bts"};
}

StoredBox::StoredBox(const BoxSource& source, const std::optional<mann::Grid>& grid)
    : paths_(source.memory ? std::vector{source.name} : find_files(source.name)),
      dataset_(source.memory),
      is_in_memory_(source.memory != nullptr) {
    if (is_in_memory_) {
        if (dataset_->attribute_text("kind") != "box")
            throw InputError({source.name.string()}, "these results are no box. Give a box or its path.");
        box_ = box_in(*dataset_);
        if (has_model(*dataset_)) model_ = model_in(*dataset_);
    } else if (paths_.size() == 3) {
        open_hawc2(grid);
    } else if (lowercase(paths_[0].extension().string()) == ".bts") {
        open_bts();
    } else {
        open_hdf5();
    }
    check_grid();
    for (std::size_t axis = 0; grid && axis < 3; ++axis) {
        const bool has_same_spacing =
            std::abs(grid->spacing[axis] - box_.grid.spacing[axis]) < 1e-3 * grid->spacing[axis];
        if (grid->points[axis] == box_.grid.points[axis] && (has_same_spacing || grid->points[axis] == 1))
            continue;
        throw InputError(
            {paths_[0].string()},
            fmt::format("the file holds {}, not {}. Leave the grid out: this format has its own.",
                        grid_text(box_.grid), grid_text(*grid)));
    }
    check_values();
}

void StoredBox::open_hawc2(const std::optional<mann::Grid>& grid) {
    if (!grid)
        throw InputError({paths_[0].string()},
                         "a HAWC2 file does not hold its grid. Give its points and spacing.");
    box_.grid = *grid;
    const double length = sizeof(float) * mann::point_count(grid->points);
    for (const auto& path : paths_) {
        if (!is_file(path) && std::ranges::any_of(paths_, is_file))
            throw InputError(
                {path.string()},
                "this file is missing, so the box is not whole. The run that wrote it may have been "
                "killed. Generate the box again.");
        std::error_code unreadable;
        if (const auto size = fs::file_size(path, unreadable);
            !unreadable && static_cast<double>(size) != length) {
            throw InputError(
                {path.string()},
                fmt::format("the file has {} bytes, but {} points of 4 bytes need {:.0f}. Check the "
                            "points, and that the file is whole.",
                            size, points_text(*grid), length));
        }
    }
    require_memory(3 * length, paths_[0].string() + ": the box", "Read it on a larger machine.");
    for (std::size_t i = 0; i < 3; ++i) {
        const auto bytes = hawc2_files_.emplace_back(paths_[i], SIZE_MAX).view;
        if (static_cast<double>(bytes.size()) != length) fail_as_rewritten(paths_[i]);
        box_.components[i] = {reinterpret_cast<const float*>(bytes.data()), bytes.size() / sizeof(float)};
    }
}

void StoredBox::open_bts() {
    try {
        auto field = mann::read_bts(SharedBytes(paths_[0], SIZE_MAX).view);
        has_mean_wind_ = true;
        box_.grid = field.grid;
        decoded_ = std::move(field.components);
        std::ranges::copy(decoded_, box_.components.begin());
    } catch (const std::invalid_argument& error) {
        throw InputError({paths_[0].string()}, error.what());
    }
}

void StoredBox::open_hdf5() {
    dataset_ = std::make_shared<const Dataset>(Hdf5Reader(paths_[0], "box").dataset());
    using_stored(paths_[0], [this] {
        box_ = box_in(*dataset_);
        model_ = model_in(*dataset_);
    });
}

Dataset StoredBox::to_dataset() const {
    Dataset dataset = dataset_ ? *dataset_ : box_dataset(box_);
    for (Variable& variable : dataset.variables) {
        mann::check_stop();
        if (const auto* view = std::get_if<std::span<const float>>(&variable.values))
            variable.values = std::vector(view->begin(), view->end());
    }
    return dataset;
}

std::vector<InputFile> StoredBox::checksums() const {
    if (is_in_memory_) {
        std::string of_components;
        for (const auto values : box_.components)
            of_components += sha256({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
        return {{paths_[0].string(), sha256(of_components)}};
    }
    std::vector<InputFile> files;
    for (std::size_t i = 0; i < paths_.size(); ++i) {
        const auto bytes = hawc2_files_.empty() ? SharedBytes(paths_[i], SIZE_MAX) : hawc2_files_[i];
        files.push_back({paths_[i].string(), sha256(bytes.view)});
    }
    return files;
}

void StoredBox::check_grid() const {
    const auto& [points, spacing] = box_.grid;
    if (points[0] < 2 || box_.components[0].empty())
        throw InputError({paths_[0].string()}, "a box needs at least two planes. Check its grid.");
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double least = points[axis] == 1 ? 0 : 1e-6;  // a single point has no spacing
        if (spacing[axis] >= least && spacing[axis] <= 1e6) continue;
        throw InputError(
            {paths_[0].string()},
            fmt::format("the file gives a spacing of {:g} m for its {} along {}, which is impossible. "
                        "Its header is damaged.",
                        spacing[axis], counted(points[axis], "point"), "xyz"[axis]));
    }
}

void StoredBox::check_values() const {
    for (std::size_t i = 0; i < 3; ++i) {
        const auto values = box_.components[i];
        const auto bad =
            std::ranges::find_if_not(values, [](float value) { return std::abs(value) < fastest_wind; });
        if (bad == values.end()) continue;
        throw InputError(
            {paths_[i % paths_.size()].string()},
            fmt::format("value {} of {} is {}, which is no wind speed. {}", bad - values.begin() + 1,
                        "uvw"[i], *bad,
                        is_in_memory_ ? "Correct it."
                                      : "The file is damaged, or is not in little-endian single precision."));
    }
}

}  // namespace spinwind
