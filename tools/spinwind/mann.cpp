#include "engine/core/gather.hpp"
#include "engine/report/terminal/printout.hpp"
#include "engine/run/box_run.hpp"
#include "engine/simulate/wind/box_inspection.hpp"
#include "engine/simulate/wind/site_fit.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {
namespace {

struct MannOptions {
    Settings settings = command_line_settings();
    std::vector<std::string> series;
    BoxOutput output;
    std::uint64_t threads = 0;
    bool as_json = false;

    void show_results(const Dataset& results) const {
        show(as_json ? report::json_printout(results) : report::printout(results));
    }
};

void add_model_options(Command command, Settings& settings, const std::string& alpha_epsilon_help) {
    command.setting({"--length-scale", "L", "Length scale in m. Default: 33.6, as in IEC 61400-1"}, settings,
                    "length_scale_m");
    command.setting({"--gamma", "GAMMA", "Shear distortion. Default: 3.9, as in IEC 61400-1"}, settings,
                    "gamma");
    command.setting({"--alpha-epsilon", "AE", "alpha*epsilon^(2/3) in m^(4/3)/s^2. " + alpha_epsilon_help},
                    settings, "alpha_epsilon");
}

void add_grid_options(Command command, Settings& settings, bool required) {
    command.setting({"--points", "NX NY NZ", "Number of points downwind, across and upwards", required},
                    settings, "points", 3);
    command.setting({"--spacing", "DX DY DZ", "Spacing of the points, in m", required}, settings, "spacing_m",
                    3);
}

void add_constraint_options(Command command, Settings& settings) {
    command.setting_items({"--constrain", "FILE Y Z",
                           "Make the box reproduce this measured wind, at Y and Z m from the box's first "
                           "point; may be repeated"},
                          settings, "constraints", {"file", "y_m", "z_m"});
    command.setting(
        {"--rate", "HZ", "Sampling rate of the measured series. Default: found from their timestamps"},
        settings, "rate_hz");
    command.setting(
        {"--columns", "U V W", "Columns of the measured series, by name or by number from 1. Default: u v w"},
        settings, "columns", 3);
    command.setting_flag("--align", "Rotate each series so that u points along its mean wind", settings,
                         "align");
    command.setting_flag("--mirror-v", "Change the sign of v, for series whose v points to the right",
                         settings, "mirror_v");
}

void add_generate(Command mann) {
    auto options = std::make_shared<MannOptions>();
    Settings& settings = options->settings;
    BoxOutput& output = options->output;
    const auto command = mann.subcommand("generate", "Make turbulence boxes");
    add_model_options(command, settings, "Default: 1");
    add_grid_options(command, settings, true);
    command.text({"-o,--output", "PREFIX", "The start of the file names", true}, output.prefix);
    command.choice({"--format", "FORMAT",
                    "hawc2, bts, bladed or hdf5. Default: found from the ending of -o, otherwise hawc2"},
                   {"hawc2", "bts", "hdf5", "bladed"},
                   [&output](std::size_t choice) { output.format = static_cast<BoxFormat>(choice); });
    command.setting(
        {"--for", "TOOL",
         "The program that will read hawc2 files: hawc2 (the default), hawc2-before-13.1 or openfast"},
        settings, "tool");
    command.setting({"--seed", "S", "Seed of the random numbers. Default: 1"}, settings, "seed");
    command.integer({"--seeds", "N", "Make N boxes, starting with seed S, named PREFIX_s<seed>"}, 1,
                    1'000'000, output.seeds);
    command.threads(output.threads);
    command.setting_flag("--no-compensation",
                         "Do not restore the energy of scales that are too small for the grid in y and z",
                         settings, "compensation", "false");
    command.setting({"--aperiodic", "AXES", "The axes along which the box must not repeat, as in yz"},
                    settings, "aperiodic");
    command.setting({"--turbulence-intensity", "TI",
                     "Scale each box so that u has the standard deviation TI*U; 0.12 means 12 %"},
                    settings, "turbulence_intensity");
    command.setting(
        {"--iec-class", "A+|A|B|C", "Take L, gamma and the standard deviation of u from IEC 61400-1"},
        settings, "iec_class");
    command.setting(
        {"--scale-at", "box|hub",
         "Whether the whole box or the line at the hub gets that standard deviation. Default: box"},
        settings, "scale_at");
    command.setting({"--wind-speed", "U", "Mean wind speed at the hub, in m/s"}, settings, "wind_speed_m_s");
    command.setting({"--hub-height", "H", "Hub height in m"}, settings, "hub_height_m");
    command.setting({"--bottom-height", "M",
                     "Height of the grid's lowest row, in m. Default: the hub is in the middle of the grid"},
                    settings, "bottom_height_m");
    command.setting({"--shear-exponent", "A", "Exponent of the mean wind's power law. Default: 0"}, settings,
                    "shear_exponent");
    add_constraint_options(command, settings);
    command.example(
        "spinwind mann generate --length-scale 33.6 --gamma 3.9 --alpha-epsilon 0.1 \\\n"
        "    --points 8192 32 32 --spacing 1 4 4 --seed 1 -o out/box");
    command.action([options] {
        catch_stop_signals();
        TerminalMonitor monitor;
        run_box_generation(options->settings, options->output, monitor, show);
    });
}

void add_inspect(Command mann) {
    auto options = std::make_shared<MannOptions>();
    const auto command =
        mann.subcommand("inspect", "Compare the variances and spectra of a box with those of the model");
    command.setting({"prefix", "PREFIX",
                     "The prefix of a HAWC2, .bts, .wnd, HDF5 or netCDF box, or one of its files", true},
                    options->settings, "box");
    add_grid_options(command, options->settings, false);
    add_model_options(command, options->settings,
                      "Default: chosen to give the box's standard deviation of u");
    command.threads(options->threads);
    command.flag("--json", "Print JSON", options->as_json);
    command.example("spinwind mann inspect out/box --points 8192 32 32 --spacing 1 4 4");
    command.action([options] {
        TerminalMonitor monitor;
        options->show_results(inspect_box(options->settings, monitor, options->threads));
    });
}

void add_fit(Command mann) {
    auto options = std::make_shared<MannOptions>();
    Settings& settings = options->settings;
    const auto command = mann.subcommand("fit", "Fit L, gamma and alpha-epsilon to a measured series");
    command.texts(
        {"series", "FILE", "A table of u, v and w without gaps, or several consecutive tables", true},
        options->series);
    command.setting({"--rate", "HZ", "Sampling rate of the series", true}, settings, "rate_hz");
    command.setting(
        {"--columns", "U V W", "Columns of u, v and w, by name or by number from 1. Default: u v w"},
        settings, "columns", 3);
    command.setting({"--period", "S", "Length of each periodogram, in s. Default: 600"}, settings,
                    "period_s");
    command.setting({"--max-frequency", "HZ", "Highest frequency to fit. Default: a tenth of the rate"},
                    settings, "max_frequency_hz");
    command.setting(
        {"--wind-speed", "U", "Mean wind speed in m/s, for an aligned series whose mean has been removed"},
        settings, "wind_speed_m_s");
    command.threads(options->threads);
    command.flag("--json", "Print JSON instead of the lines for a scenario", options->as_json);
    command.example("spinwind mann fit sonic.csv --rate 10");
    command.action([options] {
        TerminalMonitor monitor;
        options->show_results(fit_site(options->settings, gather(options->series, &Columns::of_file), monitor,
                                       options->threads));
    });
}

}  // namespace

void add_mann(Command program) {
    const auto mann = program.subcommand("mann", "Generate, inspect and fit Mann turbulence");
    mann.example("spinwind mann generate --points 8192 32 32 --spacing 1 4 4 -o out/box");
    for (const auto add : {add_generate, add_inspect, add_fit}) add(mann);
}

}  // namespace spinwind
