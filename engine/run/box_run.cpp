#include "engine/run/box_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/stopwatch.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/files/file_endings.hpp"
#include "engine/run/box_advice.hpp"
#include "engine/run/box_writer.hpp"
#include "engine/simulate/scenario/mann_keys.hpp"
#include "engine/simulate/wind/box_generation.hpp"
#include "mann/box/statistics.hpp"

namespace spinwind {
namespace {

BoxForm box_form(BoxFormat format, std::optional<LoadTool> tool, const mann::RotorFrame& frame) {
    if (tool && format != BoxFormat::hawc2 && !(tool == LoadTool::openfast && is_full_field(format))) {
        throw InputError({"--for"},
                         "that program does not read this --format. HAWC2 reads hawc2, and OpenFAST "
                         "reads bts, bladed and hawc2.");
    }
    return {format, tool.value_or(LoadTool::hawc2), frame};
}

void warn_of_unused_frame(Monitor& monitor) {
    monitor.warning(
        "only --format bts and --format bladed store a mean wind and a hub height. This box has only the "
        "fluctuations.");
}

/// The format that the ending of -o asks for. Throws InputError for one that we do not write.
std::optional<BoxFormat> format_of_ending(const std::filesystem::path& output) {
    const std::string ending = lowercase(output.extension().string());
    if (const auto format = box_format_named_by(output)) return format;
    if (const auto other = ending == ".csv" ? "a CSV table" : format_named_by(output); !other.empty()) {
        throw InputError(
            {"-o"},
            fmt::format("the ending of this name belongs to {}, but a box cannot be written in that format. "
                        "End the name in .bts, .wnd, .h5 or .nc, or leave out the ending for HAWC2.",
                        other));
    }
    return std::nullopt;
}

/// Where a box goes: `prefix` and `ending` together are what the user gave.
struct Destination {
    std::filesystem::path prefix;
    std::string ending;
    BoxFormat format;
};

Destination destination_of(const BoxOutput& output) {
    std::filesystem::path prefix = output.prefix;
    const auto named = format_of_ending(prefix);
    const std::string ending = named ? prefix.extension().string() : "";
    if (named) prefix.replace_extension();
    const BoxFormat format = output.format.value_or(named.value_or(BoxFormat::hawc2));
    if (named && named != format)
        throw InputError({"-o"},
                         "the ending of this name belongs to a different --format. Leave out the ending.");
    if (!prefix.has_filename())
        throw InputError({"-o"}, "this is only a folder. Add the start of the file names, as in out/box.");
    return {prefix, ending, format};
}

void check_fit_for(BoxFormat format, const BoxSource& source, const StoredBox& stored) {
    if (format == BoxFormat::hdf5 && !stored.is_our_own()) {
        throw InputError({source.name.string()},
                         "an HDF5 box must state the model and the seed that it was made from, and this box "
                         "does not have them. Save it as hawc2, bts or bladed.");
    }
    if (!is_full_field(format)) return;
    if (const auto [mean, stresses] = mann::box_moments(stored.box()); mean[0] > 2 * std::sqrt(stresses.uu)) {
        throw InputError({source.name.string()},
                         fmt::format("u has a mean of {:.3g} m/s, and this format would add the mean wind to "
                                     "it again. Subtract the mean first.",
                                     mean[0]));
    }
}

/// What is not given is taken from how the box was made.
mann::RotorFrame frame_of_saved(const Dataset& box, mann::RotorFrame frame, Monitor& monitor) {
    const auto has = [&box](const char* name) { return box.attributes.contains(name); };
    if (has("wind_speed_m_s")) {
        const double own = box.attribute_number("wind_speed_m_s");
        if (frame.wind_speed == 0) frame.wind_speed = own;
        if (frame.wind_speed != own && has("constraints")) {
            monitor.warning(
                fmt::format("the box was made for {:g} m/s. At {:g} m/s, its measured wind passes the rotor "
                            "faster or more slowly than it was measured.",
                            own, frame.wind_speed));
        }
    }
    if (frame.hub_height == 0 && has("hub_height_m")) frame.hub_height = box.attribute_number("hub_height_m");
    if (!frame.stated_bottom && has("bottom_height_m"))
        frame.stated_bottom = box.attribute_number("bottom_height_m");
    frame.periodic = has("aperiodic") && box.attribute_text("aperiodic").find('x') == std::string::npos;
    return frame;
}

void write_boxes(const BoxRequest& request, const BoxOutput& output, Monitor& monitor,
                 const std::function<void(const std::string&)>& on_written) {
    const Destination destination = destination_of(output);
    const std::filesystem::path& prefix = destination.prefix;
    const BoxFormat format = destination.format;
    const BoxForm form = box_form(format, request.tool, request.frame);
    const mann::RotorFrame& frame = form.frame;
    check_box_form(form, request.grid, monitor);
    // The lines that are printed for OpenFAST take the frame too.
    if (!is_full_field(format) && form.tool != LoadTool::openfast &&
        ((frame.hub_height > 0 && !request.uses_hub_height) || frame.shear_exponent != 0 ||
         (frame.wind_speed > 0 && !request.uses_wind_speed)))
        warn_of_unused_frame(monitor);

    const std::uint64_t count = std::max<std::uint64_t>(output.seeds, 1);
    const auto stem_of = [&](std::uint64_t seed) {
        return prefix.filename().string() + (output.seeds == 0 ? "" : fmt::format("_s{}", seed));
    };
    OutputPlan plan{prefix.parent_path(), stem_of(request.seed), "box", {}, request.measured.files};
    for (std::uint64_t i = 0; i < count; ++i) {
        for (const auto& name : box_paths(stem_of(request.seed + i) + destination.ending, format))
            plan.names.insert(name);
    }
    const OutputFolder folder(std::move(plan), monitor);
    BoxMaker maker(request, monitor);
    for (std::uint64_t i = 0; i < count; ++i) {
        const Stopwatch clock;
        const std::uint64_t seed = request.seed + i;
        const Dataset box = maker.generate(seed, monitor);
        const double made = clock.seconds();
        const std::string name = stem_of(seed) + destination.ending;
        write_box(box, form, folder, name);
        on_written(box_input_lines(prefix.parent_path() / name, form, request.grid));
        monitor.note(fmt::format("Seed {}: alpha-epsilon {:.6g}, made in {:.3f} s, written in {:.3f} s", seed,
                                 box.attribute_number("alpha_epsilon"), made, clock.seconds() - made));
    }
}

}  // namespace

void run_box_generation(const Settings& settings, const BoxOutput& output, Monitor& monitor,
                        const std::function<void(const std::string&)>& on_written) {
    run_stoppable(monitor, output.threads,
                  [&] { write_boxes(read_box_request(settings, monitor), output, monitor, on_written); });
}

std::vector<std::filesystem::path> save_box(const BoxSource& box, Settings frame, const BoxOutput& output,
                                            Monitor& monitor) {
    const Destination destination = destination_of(output);
    const std::string stem = destination.prefix.filename().string();
    run_stoppable(monitor, output.threads, [&] {
        const StoredBox stored(box, {}, monitor);
        const Setting root(frame, generation_keys(), monitor);
        BoxForm form = box_form(destination.format, read_tool(root), read_rotor_frame(root));
        if (const mann::RotorFrame& given = form.frame; is_full_field(form.format)) {
            form.frame = frame_of_saved(*box.memory, given, monitor);
        } else if (given.wind_speed > 0 || given.hub_height > 0 || given.shear_exponent != 0 ||
                   given.stated_bottom) {
            warn_of_unused_frame(monitor);
        }
        check_box_form(form, stored.box().grid, monitor);
        check_fit_for(destination.format, box, stored);
        OutputPlan plan{destination.prefix.parent_path(), stem, "box", {}, {}};
        for (const auto& name : box_paths(stem + destination.ending, destination.format))
            plan.names.insert(name);
        write_box(*box.memory, form, OutputFolder(std::move(plan), monitor), stem + destination.ending);
    });
    return box_paths(output.prefix, destination.format);
}

}  // namespace spinwind
