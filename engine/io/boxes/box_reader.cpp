#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "engine/core/error.hpp"
#include "engine/core/machine.hpp"
#include "engine/core/words.hpp"
#include "engine/io/boxes/box_dataset.hpp"
#include "engine/io/boxes/box_reader.hpp"
#include "engine/io/boxes/netcdf_box.hpp"
#include "engine/io/boxes/wnd_summary.hpp"
#include "engine/io/files/checksum.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "mann/box/bts.hpp"
#include "mann/generate/lattice.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

constexpr float fastest_wind = 1e4;  // in m/s; bytes that are not little-endian floats soon exceed it

bool is_classic_netcdf(const fs::path& path) {
    std::array<char, 3> start{};
    std::ifstream(path, std::ios::binary).read(start.data(), start.size());
    return start == std::array{'C', 'D', 'F'};
}

std::string grid_text(const mann::Grid& grid) {
    return fmt::format("{} points at {} m", points_text(grid), joined_numbers(grid.spacing, "×"));
}

}  // namespace

std::string points_text(const mann::Grid& grid) {
    return fmt::format("{}×{}×{}", grid.points[0], grid.points[1], grid.points[2]);
}

StoredBox::StoredBox(const BoxSource& source, const std::optional<mann::Grid>& grid, Monitor& monitor)
    : paths_{source.name}, dataset_(source.memory), is_in_memory_(source.memory != nullptr) {
    if (is_in_memory_) {
        if (dataset_->attribute_text("kind") != "box")
            throw InputError({source.name.string()},
                             "these results are not a turbulence box. Give a box or its path.");
        box_ = box_in(*dataset_);
        if (has_model(*dataset_)) model_ = model_in(*dataset_);
    } else {
        open_files(source, grid, monitor);
    }
    check_grid();
    for (std::size_t axis = 0; grid && axis < 3; ++axis) {
        const bool has_same_spacing =
            std::abs(grid->spacing[axis] - box_.grid.spacing[axis]) < 1e-3 * grid->spacing[axis];
        if (grid->points[axis] == box_.grid.points[axis] && (has_same_spacing || grid->points[axis] == 1))
            continue;
        throw InputError({paths_[0].string()},
                         fmt::format("the file holds {}, not {}. Leave out the points and the spacing, "
                                     "because this format stores its own grid.",
                                     grid_text(box_.grid), grid_text(*grid)));
    }
    check_values();
}

void StoredBox::open_files(const BoxSource& source, const std::optional<mann::Grid>& grid, Monitor& monitor) {
    const auto [format, paths] = find_box_files(source.name);
    paths_ = paths;
    if (format == BoxFormat::hawc2) return open_hawc2(grid, source.tool, monitor);
    if (source.tool != LoadTool::hawc2)
        throw InputError({paths_[0].string()},
                         "only the three files of a HAWC2 box have an order that depends on the tool. Do not "
                         "name a tool for this format.");
    is_full_field(format) ? open_full_field(format, monitor) : open_hdf5();
}

void StoredBox::open_hawc2(std::optional<mann::Grid> grid, LoadTool tool, Monitor& monitor) {
    if (!grid && (grid = grid_in_name(paths_[0]))) {
        monitor.warning(
            fmt::format("{}: the grid of {} is taken from the file's name, where the spacing is "
                        "rounded. If that is not exact enough, give the points and the spacing.",
                        paths_[0].string(), grid_text(*grid)));
    }
    if (!grid)
        throw InputError({paths_[0].string()},
                         "a HAWC2 file does not store its grid. Give the points and the spacing of the box.");
    box_.grid = *grid;
    const double length = sizeof(float) * mann::point_count(grid->points);
    for (const auto& path : paths_) {
        if (!is_file(path) && std::ranges::any_of(paths_, is_file))
            throw InputError({path.string()},
                             "this file is missing, so the box is incomplete. The run that wrote the box may "
                             "have been killed. Generate the box again.");
        std::error_code unreadable;
        if (const auto size = fs::file_size(path, unreadable);
            !unreadable && static_cast<double>(size) != length) {
            throw InputError({path.string()},
                             fmt::format("the file has {} bytes, but {} points of 4 bytes need {:.0f}. Check "
                                         "the numbers of points, and that the file is complete.",
                                         size, points_text(*grid), length));
        }
    }
    require_memory(3 * length, paths_[0].string() + ": the box", "Read it on a machine with more memory.");
    for (std::size_t i = 0; i < 3; ++i) {
        const auto bytes = hawc2_files_.emplace_back(paths_[i], SIZE_MAX).view;
        if (static_cast<double>(bytes.size()) != length) fail_as_rewritten(paths_[i]);
        box_.components[i] = {reinterpret_cast<const float*>(bytes.data()), bytes.size() / sizeof(float)};
    }
    if (tool == LoadTool::hawc2) return;
    require_memory(6 * length, paths_[0].string() + ": the box", "Read it on a machine with more memory.");
    take_decoded(box_.grid,
                 {in_order_of(tool, box_, 0), in_order_of(tool, box_, 1), in_order_of(tool, box_, 2)});
}

void StoredBox::take_decoded(const mann::Grid& grid, std::array<std::vector<float>, 3> components) {
    box_.grid = grid;
    decoded_ = std::move(components);
    std::ranges::copy(decoded_, box_.components.begin());
}

void StoredBox::open_full_field(BoxFormat format, Monitor& monitor) {
    const SharedBytes bytes(paths_[0], SIZE_MAX);
    std::optional<mann::WndSummary> summary;
    if (format == BoxFormat::bladed) {
        if (!is_file(paths_[1])) paths_[1].replace_extension(".SUM");
        if (is_file(paths_[1])) summary = read_wnd_summary(paths_[1]);
        paths_.resize(summary ? 2 : 1);
    }
    try {
        auto field =
            format == BoxFormat::bts ? mann::read_bts(bytes.view) : mann::read_wnd(bytes.view, summary);
        wind_speed_ = field.wind_speed;
        is_aperiodic_ = !field.periodic;
        take_decoded(field.grid, std::move(field.components));
    } catch (const std::invalid_argument& error) {
        throw InputError({paths_[0].string()}, error.what());
    }
    if (format != BoxFormat::bladed || summary) return;
    monitor.warning(
        paths_[0].string() +
        ": there is no .sum file beside it, so the sign of v and the direction of y are taken as in "
        "Bladed's own files. The standard deviations and the spectra do not depend on that.");
}

void StoredBox::open_hdf5() {
    if (ForeignNetcdf::is_one(paths_[0])) {
        auto [grid, components, model] = read_netcdf_box(paths_[0]);
        model_ = model;
        return take_decoded(grid, std::move(components));
    }
    if (is_classic_netcdf(paths_[0])) {
        throw InputError({paths_[0].string()},
                         "this file has the older netCDF-3 format. Save it as netCDF-4, "
                         "for example with the command nccopy -k nc4.");
    }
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
            {paths_[hawc2_files_.empty() ? 0 : i].string()},
            fmt::format("value {} of {} is {}, which is not a possible wind speed. {}",
                        bad - values.begin() + 1, "uvw"[i], *bad,
                        is_in_memory_ ? "Correct it."
                                      : "The file is damaged, or is not in little-endian single precision."));
    }
}

}  // namespace spinwind
