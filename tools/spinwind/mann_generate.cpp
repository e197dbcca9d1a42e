#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "engine/core/machine.hpp"
#include "engine/core/progress.hpp"
#include "engine/core/stop_signal.hpp"
#include "engine/core/terminal.hpp"
#include "engine/core/words.hpp"
#include "engine/io/boxes/box_files.hpp"
#include "engine/io/files/file_endings.hpp"
#include "engine/run/output_folder.hpp"
#include "mann/generate/coverage.hpp"
#include "mann/generate/volume.hpp"
#include "tools/spinwind/mann.hpp"

namespace spinwind {
namespace {

struct GenerateOptions {
    mann::Model model{.alpha_epsilon = 0};
    mann::Grid grid;
    mann::BtsFrame frame;
    std::string output, aperiodic;
    std::optional<BoxFormat> format;
    std::uint64_t seed = 1, seeds = 0, threads = 0;
    double intensity = 0;
    bool no_compensation = false;
};

void check_frame(const GenerateOptions& options, BoxFormat format) {
    const auto& frame = options.frame;
    if (format != BoxFormat::bts) {
        if (frame.hub_height > 0 || frame.shear_exponent != 0 ||
            (frame.wind_speed > 0 && options.intensity == 0))
            warn("only --format bts holds a mean wind and a hub height. This box has fluctuations alone.");
        return;
    }
    if (frame.wind_speed == 0 || frame.hub_height == 0)
        throw InputError("--format bts holds the mean wind too. Give --wind-speed and --hub-height.");
    if (const double bottom = frame.bottom_height(options.grid); bottom <= 0) {
        const auto problem = fmt::format(
            "the grid's lowest row is at {:g} m, not above the ground. Raise "
            "--hub-height, or make the grid less high.",
            bottom);
        if (frame.shear_exponent != 0) throw InputError(problem);
        warn(problem);
    }
}

BoxOrigin origin_of(const GenerateOptions& options) {
    BoxOrigin origin{options.model, {}, options.seed, options.frame};
    if (options.intensity > 0 && (options.frame.wind_speed == 0 || options.model.alpha_epsilon > 0))
        throw InputError(
            "--turbulence-intensity needs --wind-speed, and takes the place of --alpha-epsilon.");
    if (origin.model.alpha_epsilon == 0) origin.model.alpha_epsilon = 1;
    origin.options.compensation = !options.no_compensation;
    origin.options.sigma_u = options.intensity * options.frame.wind_speed;
    for (const char letter : lowercase(options.aperiodic)) {
        const auto axis = std::string_view("xyz").find(letter);
        if (axis == std::string_view::npos)
            throw InputError({"--aperiodic"},
                             in_quotes(options.aperiodic) + " must be letters of xyz, as in yz.");
        origin.options.periodic.at(axis) = false;
    }
    try {
        mann::validate(origin.model, options.grid);
    } catch (const std::invalid_argument& error) {
        throw InputError({"--points and --spacing"}, error.what());
    }
    return origin;
}

void report_coverage(const BoxOrigin& origin, const mann::Grid& grid) {
    const auto percentages = [](const mann::Stresses& s) {
        return fmt::format("{:.0f} % of u's variance, {:.0f} % of v's and {:.0f} % of w's", 100 * s.uu,
                           100 * s.vv, 100 * s.ww);
    };
    const auto [model, kept, unresolved, too_wide] = mann::coverage(origin.model, grid, origin.options);
    const double length = origin.model.length_scale;
    if (std::min({kept.uu, kept.vv, kept.ww}) < 0.9) {
        warn(fmt::format("the grid is too short or too coarse for L = {:g} m: it loses {}.", length,
                         percentages({1 - kept.uu, 1 - kept.vv, 1 - kept.ww})));
    } else {
        say(fmt::format("The grid holds {}.", percentages(kept)));
    }
    bool is_coarse = false;
    bool is_narrow = false;
    for (const std::size_t axis : {1, 2}) {
        if (grid.points[axis] == 1) continue;
        is_coarse |= grid.spacing[axis] > length;
        is_narrow |= static_cast<double>(grid.points[axis]) * grid.spacing[axis] < 2 * length;
    }
    if (is_coarse && origin.options.compensation) {
        warn(fmt::format(
            "the cross-section is too coarse for L = {:g} m: it loses {}, which compensation puts "
            "back point by point.",
            length, percentages(unresolved)));
    }
    if (is_narrow && std::max({too_wide.uu, too_wide.vv, too_wide.ww}) > 0.05) {
        warn(fmt::format(
            "the cross-section is too small for L = {:g} m: it loses the lateral structure of {}, "
            "which then moves all of it as one.",
            length, percentages(too_wide)));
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

void generate(const GenerateOptions& options) {
    std::filesystem::path output = options.output;
    const auto named = format_of_ending(output);
    const std::string ending = named ? output.extension().string() : "";
    if (named) output.replace_extension();
    const BoxFormat format = options.format.value_or(named.value_or(BoxFormat::hawc2));
    if (named && named != format)
        throw InputError({"-o"}, "the name ends as another --format does. Leave its ending out.");
    BoxOrigin origin = origin_of(options);
    check_frame(options, format);

    if (!output.has_filename())
        throw InputError({"-o"}, "give the start of the files' names too, as in out/box.");
    const ThreadLimit limit(options.threads);
    require_memory(mann::generator_bytes(origin.model, options.grid, origin.options, limit.threads()),
                   fmt::format("A box of {} points", fmt::join(options.grid.points, "×")),
                   "Use fewer points.");
    const std::uint64_t count = std::max<std::uint64_t>(options.seeds, 1);
    const auto stem_of = [&](std::uint64_t seed) {
        return output.filename().string() + (options.seeds == 0 ? "" : fmt::format("_s{}", seed));
    };
    OutputPlan plan{output.parent_path(), stem_of(options.seed), "box", {}, {}};
    for (std::uint64_t i = 0; i < count; ++i) {
        for (const auto& name : box_paths(stem_of(options.seed + i) + ending, format))
            plan.names.insert(name);
    }
    catch_stop_signals();
    const OutputFolder folder(std::move(plan));
    report_coverage(origin, options.grid);

    mann::Generator generator(origin.model, options.grid, origin.options);
    for (std::uint64_t i = 0; i < count; ++i, ++origin.seed) {
        const Stopwatch clock;
        const mann::Box box = generator.generate(origin.seed);
        const double made = clock.seconds();
        const std::string name = stem_of(origin.seed) + ending;
        write_box(box, origin, folder, name, format);
        say(fmt::format("Seed {}: alpha-epsilon {:.6g}, made in {:.3f} s, written in {:.3f} s", origin.seed,
                        box.alpha_epsilon, made, clock.seconds() - made));
        const auto prefix = output.parent_path() / name;
        show(format == BoxFormat::hawc2 ? hawc2_lines(prefix, options.grid)
                                        : box_paths(prefix, format).front().string() + "\n");
    }
}

}  // namespace

void add_mann_generate(Command mann) {
    auto options = std::make_shared<GenerateOptions>();
    const auto command = mann.subcommand("generate", "Make turbulence boxes");
    add_model_options(command, options->model, "Default: 1");
    add_grid_options(command, options->grid, true);
    command.text({"-o,--output", "PREFIX", "The start of the files' names", true}, options->output);
    command.choice({"--format", "hawc2|bts|hdf5", "Default: hawc2, or as the ending of -o says"},
                   {"hawc2", "bts", "hdf5"}, [&format = options->format](std::size_t choice) {
                       format = static_cast<BoxFormat>(choice);
                   });
    command.integer({"--seed", "S", "Default: 1"}, 0, UINT64_MAX, options->seed);
    command.integer({"--seeds", "N", "Make N boxes from seed S on, named PREFIX_s<seed>"}, 1, 1'000'000,
                    options->seeds);
    command.threads(options->threads);
    command.flag("--no-compensation", "Leave out the energy beyond the grid's resolution in y and z",
                 options->no_compensation);
    command.text({"--aperiodic", "AXES", "The axes along which the box must not repeat, as in yz"},
                 options->aperiodic);
    command.number(
        {"--turbulence-intensity", "TI", "Scale each box so that u has the deviation TI*U; 0.12 is 12 %"},
        {1e-6, 1}, options->intensity);
    command.number({"--wind-speed", "U", "Mean speed at the hub, in m/s"}, {0.01, 200},
                   options->frame.wind_speed);
    command.number({"--hub-height", "H", "For bts, in m"}, {0.01, 1e4}, options->frame.hub_height);
    command.number({"--shear-exponent", "A", "For bts: of the mean wind's power law. Default: 0"}, {-1, 1},
                   options->frame.shear_exponent);
    command.example(
        "spinwind mann generate --length-scale 33.6 --gamma 3.9 --alpha-epsilon 0.1 \\\n"
        "    --points 8192 32 32 --spacing 1 4 4 --seed 1 -o out/box");
    command.action([options] { generate(*options); });
}

}  // namespace spinwind
