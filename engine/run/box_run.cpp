#include "engine/run/box_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/stopwatch.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/files/file_endings.hpp"
#include "engine/run/box_writer.hpp"
#include "engine/simulate/scenario/mann_keys.hpp"
#include "engine/simulate/wind/box_generation.hpp"
#include "mann/box/statistics.hpp"

namespace spinwind {
namespace {

/// `is_scaled` if the wind speed has served for the turbulence intensity.
void check_frame(const mann::BtsFrame& frame, const mann::Grid& grid, bool is_scaled, BoxFormat format,
                 Monitor& monitor) {
    if (format != BoxFormat::bts) {
        if (frame.hub_height > 0 || frame.shear_exponent != 0 || (frame.wind_speed > 0 && !is_scaled))
            monitor.warning(
                "only --format bts holds a mean wind and a hub height. This box has fluctuations alone.");
        return;
    }
    if (frame.wind_speed == 0 || frame.hub_height == 0)
        throw InputError("--format bts holds the mean wind too. Give --wind-speed and --hub-height.");
    if (const double bottom = frame.bottom_height(grid); bottom <= 0) {
        const auto problem = fmt::format(
            "the grid's lowest row is at {:g} m, not above the ground. Raise --hub-height, or make the grid "
            "less high.",
            bottom);
        if (frame.shear_exponent != 0) throw InputError(problem);
        monitor.warning(problem);
    }
}

std::string hawc2_lines(const std::filesystem::path& prefix, const mann::Grid& grid) {
    const auto paths = box_paths(prefix, BoxFormat::hawc2);
    std::string text = "; For the wind block of the htc file, with turb_format 1\nbegin mann;\n";
    for (std::size_t i = 0; i < 3; ++i)
        text += fmt::format("  filename_{} {};\n", "uvw"[i], paths[i].string());
    for (std::size_t i = 0; i < 3; ++i)
        text += fmt::format("  box_dim_{} {} {};\n", "uvw"[i], grid.points[i], grid.spacing[i]);
    return text + "  dont_scale 1;\nend mann;\n";
}

/// The format that the ending of -o asks for. Throws InputError for one that we do not write.
std::optional<BoxFormat> format_of_ending(const std::filesystem::path& output) {
    const std::string ending = lowercase(output.extension().string());
    if (ending == ".bts") return BoxFormat::bts;
    if (has_hdf5_ending(output)) return BoxFormat::hdf5;
    if (const auto other = ending == ".csv" ? "a CSV table" : format_named_by(output); !other.empty()) {
        throw InputError({"-o"},
                         fmt::format("the name ends as that of {}, and a box cannot be written as one. End "
                                     "it in .bts, .h5 or .nc, or leave the ending out for HAWC2.",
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
        throw InputError({"-o"}, "the name ends as another --format does. Leave its ending out.");
    if (!prefix.has_filename())
        throw InputError({"-o"}, "give the start of the files' names too, as in out/box.");
    return {prefix, ending, format};
}

void check_fit_for(BoxFormat format, const BoxSource& source, const StoredBox& stored) {
    if (format == BoxFormat::hdf5 && !stored.model()) {
        throw InputError({source.name.string()},
                         "spinwind's HDF5 files say from which model and seed a box was made, and this box "
                         "does not. Save it as hawc2 or bts.");
    }
    if (format != BoxFormat::bts) return;
    if (const auto [mean, stresses] = mann::box_moments(stored.box()); mean[0] > 2 * std::sqrt(stresses.uu)) {
        throw InputError({source.name.string()},
                         fmt::format("u has a mean of {:.3g} m/s, and a .bts file would add the mean wind to "
                                     "it again. Subtract the mean first.",
                                     mean[0]));
    }
}

void write_boxes(const BoxRequest& request, const BoxOutput& output, Monitor& monitor,
                 const std::function<void(const std::string&)>& on_written) {
    const Destination destination = destination_of(output);
    const std::filesystem::path& prefix = destination.prefix;
    const BoxFormat format = destination.format;
    check_frame(request.frame, request.grid, request.options.sigma_u > 0, format, monitor);

    const std::uint64_t count = std::max<std::uint64_t>(output.seeds, 1);
    const auto stem_of = [&](std::uint64_t seed) {
        return prefix.filename().string() + (output.seeds == 0 ? "" : fmt::format("_s{}", seed));
    };
    OutputPlan plan{prefix.parent_path(), stem_of(request.seed), "box", {}, {}};
    for (std::uint64_t i = 0; i < count; ++i) {
        for (const auto& name : box_paths(stem_of(request.seed + i) + destination.ending, format))
            plan.names.insert(name);
    }
    const OutputFolder folder(std::move(plan), monitor);
    BoxMaker maker(request, monitor);
    for (std::uint64_t i = 0; i < count; ++i) {
        const Stopwatch clock;
        const std::uint64_t seed = request.seed + i;
        const Dataset box = maker.generate(seed);
        const double made = clock.seconds();
        const std::string name = stem_of(seed) + destination.ending;
        write_box(box, request.frame, folder, name, format);
        const auto written = prefix.parent_path() / name;
        on_written(format == BoxFormat::hawc2 ? hawc2_lines(written, request.grid)
                                              : box_paths(written, format).front().string() + "\n");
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
        const StoredBox stored(box, {});
        mann::BtsFrame checked = read_bts_frame(Setting(frame, generation_keys(), monitor));
        checked.periodic = box.memory->attributes.contains("aperiodic") &&
                           box.memory->attribute_text("aperiodic").find('x') == std::string::npos;
        check_frame(checked, stored.box().grid, false, destination.format, monitor);
        check_fit_for(destination.format, box, stored);
        OutputPlan plan{destination.prefix.parent_path(), stem, "box", {}, {}};
        for (const auto& name : box_paths(stem + destination.ending, destination.format))
            plan.names.insert(name);
        write_box(*box.memory, checked, OutputFolder(std::move(plan), monitor), stem + destination.ending,
                  destination.format);
    });
    return box_paths(output.prefix, destination.format);
}

}  // namespace spinwind
