#include "engine/run/box_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "engine/io/boxes/box_dataset.hpp"
#include "engine/io/boxes/wnd_summary.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/run/folder/staged_files.hpp"
#include "mann/box/bts.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

std::string box_description(const Dataset& dataset) {
    if (!has_model(dataset)) return "Turbulence written by spinwind.";
    const auto [length_scale, gamma, alpha_epsilon] = model_in(dataset);
    return fmt::format(
        "Simulated Mann turbulence from spinwind{}: L {:g} m, gamma {:g}, alpha-epsilon {:g}, seed {}.",
        dataset.attributes.contains("constraints") ? ", constrained by measured wind" : "", length_scale,
        gamma, alpha_epsilon, dataset.attribute_text("seed"));
}

void stage_in_pieces(StagedFiles& files, const std::string& name,
                     const std::function<void(const mann::ByteSink&)>& write) {
    files.stage(name, [&write](const auto& path) {
        File file(path, O_WRONLY);
        write([&file](std::string_view bytes) {
            mann::check_stop();
            file.write(bytes);
        });
        file.close();
    });
}

void stage_hawc2(const mann::Box& box, LoadTool tool, const std::vector<std::filesystem::path>& names,
                 StagedFiles& files) {
    for (std::size_t i = 0; i < 3; ++i) {
        const auto reordered = tool == LoadTool::hawc2 ? std::vector<float>{} : in_order_of(tool, box, i);
        const std::span<const float> values = reordered.empty() ? box.components[i] : reordered;
        files.stage_bytes(names[i], mann::bytes_of(values.data(), values.size()));
    }
}

/// The header has only 31 bits for the seed, so a larger one is stored as 0.
std::int32_t wnd_seed(const Dataset& dataset) {
    const double seed = has_model(dataset) ? dataset.attribute_number("seed") : 0;
    return seed <= INT32_MAX ? static_cast<std::int32_t>(seed) : 0;
}

}  // namespace

void write_box(const Dataset& dataset, const BoxForm& form, const OutputFolder& folder,
               const std::string& name) {
    const auto names = box_paths(name, form.format);
    const mann::Box box = box_in(dataset);
    mann::RotorFrame frame = form.frame;
    frame.description = box_description(dataset);
    StagedFiles files(folder);
    if (form.format == BoxFormat::hawc2) {
        stage_hawc2(box, form.tool, names, files);
    } else if (form.format == BoxFormat::bts) {
        stage_in_pieces(files, names[0], [&](const auto& sink) { mann::write_bts(box, frame, sink); });
    } else if (form.format == BoxFormat::bladed) {
        mann::WndSummary summary;
        stage_in_pieces(files, names[0], [&](const auto& sink) {
            summary = mann::write_wnd(box, frame, wnd_seed(dataset), sink);
        });
        files.stage_bytes(names[1], wnd_summary_text(summary, frame, box.grid));
    } else {
        files.stage(names[0],
                    [&](const auto& path) { files.note_checksum(names[0], write_hdf5(dataset, path)); });
    }
    files.publish();
}

}  // namespace spinwind
