#include "engine/run/box_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "engine/io/boxes/box_dataset.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/run/folder/staged_files.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

void write_bts_file(const Dataset& dataset, mann::BtsFrame frame, const std::filesystem::path& path) {
    frame.description = "Turbulence written by spinwind.";
    if (has_model(dataset)) {
        const auto [length_scale, gamma, alpha_epsilon] = model_in(dataset);
        frame.description = fmt::format(
            "Simulated Mann turbulence from spinwind: L {:g} m, gamma {:g}, alpha-epsilon {:g}, seed {}.",
            length_scale, gamma, alpha_epsilon, dataset.attribute_text("seed"));
    }
    File file(path, O_WRONLY);
    mann::write_bts(box_in(dataset), frame, [&file](std::string_view bytes) {
        mann::check_stop();
        file.write(bytes);
    });
    file.close();
}

}  // namespace

void write_box(const Dataset& dataset, const mann::BtsFrame& frame, const OutputFolder& folder,
               const std::string& name, BoxFormat format) {
    const auto paths = box_paths(name, format);
    StagedFiles files(folder);
    if (format == BoxFormat::hawc2) {
        for (std::size_t i = 0; i < 3; ++i) {
            const auto values = box_in(dataset).components[i];
            files.stage_bytes(paths[i], {reinterpret_cast<const char*>(values.data()), values.size_bytes()});
        }
    } else if (format == BoxFormat::bts) {
        files.stage(paths[0], [&](const auto& path) { write_bts_file(dataset, frame, path); });
    } else {
        files.stage(paths[0],
                    [&](const auto& path) { files.note_checksum(paths[0], write_hdf5(dataset, path)); });
    }
    files.publish();
}

}  // namespace spinwind
