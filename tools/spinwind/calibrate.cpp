#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "engine/calibrate/angle_results.hpp"
#include "engine/core/machine.hpp"
#include "engine/core/terminal.hpp"
#include "engine/report/report.hpp"
#include "tools/spinwind/calibration_output.hpp"
#include "tools/spinwind/command.hpp"

namespace spinwind {
namespace {

Command add_calibration(Command calibrate, const std::string& name, const std::string& help,
                        const std::string& example, std::function<CalibrationText(SampleTable&)> run) {
    auto file = std::make_shared<std::string>();
    auto as_json = std::make_shared<bool>(false);
    const auto command = calibrate.subcommand(name, help);
    command.text({"samples", "FILE", "A table with the columns that docs/calibration.md lists", true}, *file);
    command.flag("--json", "Print JSON, not the lines for the box file", *as_json);
    command.example("spinwind calibrate " + name + " " + example);
    command.action([file, as_json, run = std::move(run)] {
        const ThreadLimit limit(0);
        SampleTable table(*file);
        const auto [lines, json, warnings] = run(table);
        std::ranges::for_each(warnings, warn);
        show(*as_json ? json : lines);
    });
    return command;
}

void add_zero_wind(Command calibrate) {
    struct Options {
        double path_length = no_value, temperature = no_value;
    };
    auto options = std::make_shared<Options>();
    const auto command = add_calibration(
        calibrate, "zero-wind", "Offsets or delays of covered sensors",
        "covered.csv --path-length 0.167 --temperature 20", [options](SampleTable& table) {
            return text_of(calibrate_zero_wind(table, options->path_length, options->temperature));
        });
    command.number({"--path-length", "M", "For times of flight"}, {0.01, 2}, options->path_length);
    command.number({"--temperature", "C", "Of the air, for times of flight"}, {-60, 70},
                   options->temperature);
}

void add_tunnel(Command calibrate) {
    struct Options {
        double angle = 0, u_angle = 0.2;
    };
    auto options = std::make_shared<Options>();
    const auto command = add_calibration(
        calibrate, "tunnel", "One sensor's line from a wind tunnel", "sensor-1.csv --path-angle 34.7",
        [options](SampleTable& table) {
            return text_of(calibrate_tunnel(table, radians(options->angle), radians(options->u_angle)),
                           options->angle);
        });
    command.number({"--path-angle", "DEG", "As measured on the mounting plate", true}, {0, 80},
                   options->angle);
    command.number({"--u-path-angle", "DEG", "Its standard uncertainty. Default: 0.2"}, {0, 10},
                   options->u_angle);
}

void add_internal(Command calibrate) {
    auto sorted = std::make_shared<bool>(false);
    add_calibration(calibrate, "internal", "The factors that make the three sensors alike", "samples.csv",
                    [sorted](SampleTable& table) { return text_of(calibrate_internal(table, *sorted)); })
        .flag("--sorted-slopes", "Take F2x from sorted speeds, which mixes F1x into them", *sorted);
}

void add_angle(Command calibrate) {
    struct Options : AngleSettings {
        bool from_inflow = false;
        double inflow_angle = no_value;
        std::string output;
    };
    auto options = std::make_shared<Options>();
    const auto command = add_calibration(
        calibrate, "angle", "k_alpha from a yawing test or from CFD", "yawing.csv --method wsr --tilt 5",
        [options](SampleTable& table) {
            const auto [k1, k_alpha, tilt] = options->measured_with;
            if (options->from_inflow && !options->output.empty())
                throw InputError("a report is made of a yawing test only. Leave -o out.");
            if (options->from_inflow) return text_of(calibrate_inflow(table, options->inflow_angle), k_alpha);
            if (std::isnan(tilt)) throw InputError("a yawing test needs --tilt, as it was set in the box.");
            std::optional<OutputFolder> folder;
            if (!options->output.empty())
                folder.emplace(plan_angle_results(options->output, table, report::make_report));
            const auto result = calibrate_angle(table, *options);
            if (folder) write_angle_results(result, *options, table, *folder, report::make_report);
            return text_of(result, k_alpha);
        });
    command.choice({"--method", "wsr|ggref|tantan|inflow", "Default: wsr, the wind speed response"},
                   {"wsr", "ggref", "tantan", "inflow"}, [&chosen = *options](std::size_t method) {
                       chosen.from_inflow = method == 3;
                       if (!chosen.from_inflow) chosen.method = static_cast<AngleMethod>(method);
                   });
    command.spinner_constants("", "As the box was set; k1 and k_alpha are 1 by default",
                              options->measured_with);
    command.angle({"--span", "DEG", "To each side. Default: 60 for wsr, else 45"}, {10, 90}, options->span);
    command.number({"--rate", "HZ", "For a table without time_s. Default: 10"}, {0.01, 1000}, options->rate);
    command.angle({"--inflow-angle", "DEG", "For inflow. Default: the table's column"}, {1, 89},
                  options->inflow_angle);
    command.text({"-o,--output", "DIR", "Also write results.h5 and report.html there"}, options->output);
}

void add_speed(Command calibrate) {
    struct Options : SpeedSettings {
        double k1 = 1;
    };
    auto options = std::make_shared<Options>();
    const auto command = add_calibration(
        calibrate, "speed", "k1 from mean speeds beside a mast or lidar", "records.csv",
        [options](SampleTable& table) { return text_of(calibrate_speed(table, *options), options->k1); });
    command.number({"--k1", "K", "That the speeds were measured with. Default: 1"}, {0.05, 10}, options->k1);
    command.flag("--stopped", "The rotor stood still in all records", options->stopped);
    command.number({"--above", "U", "The lowest speed for a turning rotor. Default: 15"}, {4, 50},
                   options->above);
}

}  // namespace

void add_calibrate(Command program) {
    const auto calibrate = program.subcommand("calibrate", "Work out a box file's calibration, step by step");
    calibrate.example("spinwind calibrate angle yawing.csv --method wsr --tilt 5");
    for (const auto add : {add_zero_wind, add_tunnel, add_internal, add_angle, add_speed}) add(calibrate);
}

}  // namespace spinwind
