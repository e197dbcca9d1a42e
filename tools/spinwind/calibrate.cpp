#include "engine/calibrate/calibrate.hpp"
#include "engine/core/gather.hpp"
#include "engine/report/terminal/printout.hpp"
#include "engine/run/runs.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {
namespace {

struct CalibrationOptions {
    Settings settings = command_line_settings();
    std::vector<std::string> files{""};
    std::string output;
    bool as_json = false;

    [[nodiscard]] Columns table() const { return Columns::of_file(files.front()); }
};

using Calibration = Dataset (*)(const CalibrationOptions&, Monitor&);

template <Dataset (*Calibrate)(Settings, const Columns&, Monitor&)>
Dataset of_one_table(const CalibrationOptions& options, Monitor& monitor) {
    return Calibrate(options.settings, options.table(), monitor);
}

Dataset of_yawing_tests(const CalibrationOptions& options, Monitor& monitor) {
    const auto tests = gather(options.files, Columns::of_file);
    return options.output.empty() ? calibrate_angle_from_all(options.settings, tests, monitor)
                                  : run_angle_calibration(options.settings, tests, options.output, monitor);
}

Dataset of_lateral_table(const CalibrationOptions& options, Monitor& monitor) {
    return options.output.empty()
               ? calibrate_lateral(options.settings, options.table(), monitor)
               : run_lateral_calibration(options.settings, options.table(), options.output, monitor);
}

struct CalibrationCommand {
    Command command;
    CalibrationOptions& options;
};

CalibrationCommand add_calibration(Command calibrate, const std::string& name, const std::string& help,
                                   const std::string& example, Calibration work) {
    auto options = std::make_shared<CalibrationOptions>();
    const auto command = calibrate.subcommand(name, help);
    if (work == of_yawing_tests) {
        command.texts({"samples", "FILE...",
                       "A table for each test, with the columns that docs/calibration.md lists", true},
                      options->files);
    } else {
        command.text({"samples", "FILE", "A table with the columns that docs/calibration.md lists", true},
                     options->files.front());
    }
    command.flag("--json", "Print JSON instead of the lines for the box file or the scenario",
                 options->as_json);
    command.example("spinwind calibrate " + name + " " + example);
    command.action([options, work] {
        TerminalMonitor monitor;
        const Dataset results = work(*options, monitor);
        show(options->as_json ? report::json_printout(results) : report::printout(results));
    });
    return {command, *options};
}

void add_report_folder(Command command, CalibrationOptions& options) {
    command.text({"-o,--output", "DIR", "Also write results.h5 and report.html into this folder"},
                 options.output);
}

void add_zero_wind(Command calibrate) {
    const auto [command, options] = add_calibration(
        calibrate, "zero-wind", "Find each sensor's offset or delays in still air",
        "covered.csv --path-length 0.167 --temperature 20", of_one_table<calibrate_zero_wind>);
    command.setting({"--path-length", "M", "Length of a sonic path in m. Times of flight need it"},
                    options.settings, "path_length_m");
    command.setting({"--temperature", "C", "Air temperature in °C. Times of flight need it"},
                    options.settings, "temperature_c");
}

void add_tunnel(Command calibrate) {
    const auto [command, options] =
        add_calibration(calibrate, "tunnel", "Fit one sensor's calibration line to wind tunnel data",
                        "sensor-1.csv --path-angle 34.7", of_one_table<calibrate_tunnel>);
    command.setting({"--path-angle", "DEG", "Path angle, as measured on the mounting plate", true},
                    options.settings, "path_angle_deg");
    command.setting({"--u-path-angle", "DEG", "Standard uncertainty of the path angle. Default: 0.2"},
                    options.settings, "u_path_angle_deg");
}

void add_lateral(Command calibrate) {
    const auto [command, options] = add_calibration(
        calibrate, "lateral", "Fit the formula for a sensor's lateral response to wind tunnel data",
        "lateral-response.csv -o out/lateral", of_lateral_table);
    add_report_folder(command, options);
}

void add_internal(Command calibrate) {
    const auto [command, options] = add_calibration(
        calibrate, "internal", "Find the factors that correct the differences between the three sensors",
        "samples.csv", of_one_table<calibrate_internal>);
    command.setting_flag("--sorted-slopes",
                         "Calculate f2 from sorted speeds. In turbulent wind this mixes f1 into f2",
                         options.settings, "sorted_slopes");
}

void add_angle(Command calibrate) {
    const auto [command, options] =
        add_calibration(calibrate, "angle", "Find k_alpha from a yawing test or from CFD",
                        "yawing.csv --method wsr --tilt 5", of_yawing_tests);
    Settings& settings = options.settings;
    command.setting({"--method", "NAME", "wsr (the default), wsr-unbiased, ggref, tantan or inflow"},
                    settings, "method");
    command.spinner_constants("", " that was set in the box. Default: 1",
                              " that was set in the box. A yawing test needs it", settings);
    command.setting(
        {"--span", "DEG",
         "Largest yaw misalignment in the fit. Default: 60 for wsr and wsr-unbiased, otherwise 45"},
        settings, "span_deg");
    command.setting({"--rate", "HZ", "Sampling rate, for a table without time_s. Default: 10"}, settings,
                    "rate_hz");
    command.setting(
        {"--inflow-angle", "DEG", "Inflow angle for the method inflow. Default: the table's column"},
        settings, "inflow_angle_deg");
    add_report_folder(command, options);
}

void add_speed(Command calibrate) {
    const auto [command, options] = add_calibration(
        calibrate, "speed", "Find k1 from mean wind speeds of the spinner and a mast or lidar", "records.csv",
        of_one_table<calibrate_speed>);
    command.setting({"--k1", "K", "The k1 that the wind speeds were measured with. Default: 1"},
                    options.settings, "k1");
    command.setting_flag("--stopped", "The rotor stood still in all records", options.settings, "stopped");
    command.setting({"--above", "U",
                     "Use records with a turning rotor only above this reference speed, in m/s. Default: 15"},
                    options.settings, "above_m_s");
}

}  // namespace

void add_calibrate(Command program) {
    const auto calibrate =
        program.subcommand("calibrate", "Calculate the calibration for a box file, step by step");
    calibrate.example("spinwind calibrate angle yawing.csv --method wsr --tilt 5");
    for (const auto add : {add_zero_wind, add_tunnel, add_lateral, add_internal, add_angle, add_speed})
        add(calibrate);
}

}  // namespace spinwind
