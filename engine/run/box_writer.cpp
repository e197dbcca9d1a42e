#include <fcntl.h>
#include <fmt/format.h>

#include "engine/core/version.hpp"
#include "engine/core/words.hpp"
#include "engine/io/boxes/box_files.hpp"
#include "engine/io/files/file_endings.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/run/staged_files.hpp"

namespace spinwind {
namespace {

Dataset box_dataset(const mann::Box& box, const BoxOrigin& origin) {
    Dataset dataset;
    std::string aperiodic;
    constexpr std::array directions{"downwind", "to the left, seen from upwind", "upwards"};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::string name(1, "xyz"[axis]);
        std::vector<double> positions(box.grid.points[axis]);
        for (std::size_t i = 0; i < positions.size(); ++i)
            positions[i] = static_cast<double>(i) * box.grid.spacing[axis];
        dataset.add_axis(name, "m", fmt::format("distance {}", directions[axis]), positions);
        dataset.attributes["spacing_" + name + "_m"] = box.grid.spacing[axis];
        if (!origin.options.periodic[axis]) aperiodic += name;
    }
    for (std::size_t i = 0; i < 3; ++i) {
        dataset.add({std::string(1, "uvw"[i]),
                     {"x", "y", "z"},
                     "m s-1",
                     fmt::format("simulated wind fluctuation {}", directions[i]),
                     box.components[i]});
    }
    dataset.attributes.insert({{"format_version", format_version},
                               {"kind", "box"},
                               {"program_version", program_version()},
                               {"seed", origin.seed},
                               {"length_scale_m", origin.model.length_scale},
                               {"gamma", origin.model.gamma},
                               {"alpha_epsilon", box.alpha_epsilon},
                               {"compensation", std::int64_t{origin.options.compensation ? 1 : 0}},
                               {"aperiodic", aperiodic}});
    return dataset;
}

void write_bts_file(const mann::Box& box, const BoxOrigin& origin, const std::filesystem::path& path) {
    mann::BtsFrame frame = origin.frame;
    frame.periodic = origin.options.periodic[0];
    frame.description = fmt::format(
        "Simulated Mann turbulence from spinwind: L {:g} m, gamma {:g}, "
        "alpha-epsilon {:g}, seed {}.",
        origin.model.length_scale, origin.model.gamma, box.alpha_epsilon, origin.seed);
    File file(path, O_WRONLY);
    mann::write_bts(box, frame, [&file](std::string_view bytes) { file.write(bytes); });
    file.close();
}

}  // namespace

std::vector<std::filesystem::path> box_paths(const std::filesystem::path& prefix, BoxFormat format) {
    const std::string stem = prefix.string();
    if (format == BoxFormat::hawc2) return {stem + "_u.bin", stem + "_v.bin", stem + "_w.bin"};
    if (format == BoxFormat::hdf5) return {has_hdf5_ending(prefix) ? stem : stem + ".h5"};
    return {lowercase(prefix.extension().string()) == ".bts" ? stem : stem + ".bts"};
}

void write_box(const mann::Box& box, const BoxOrigin& origin, const OutputFolder& folder,
               const std::string& name, BoxFormat format) {
    const auto paths = box_paths(name, format);
    StagedFiles files(folder);
    if (format == BoxFormat::hawc2) {
        for (std::size_t i = 0; i < 3; ++i) {
            const auto values = box.components[i];
            files.stage_bytes(paths[i], {reinterpret_cast<const char*>(values.data()), values.size_bytes()});
        }
    } else if (format == BoxFormat::bts) {
        files.stage(paths[0], [&](const auto& path) { write_bts_file(box, origin, path); });
    } else {
        files.stage(paths[0], [&](const auto& path) {
            files.note_checksum(paths[0], write_hdf5(box_dataset(box, origin), path));
        });
    }
    files.publish();
}

}  // namespace spinwind
