#include <algorithm>
#include <csignal>
#include <memory>

#include "hardware/emulation_run.hpp"
#include "tools/spinwind/sensor.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {

void add_emulate(Command sensor) {
    struct Options : EmulationOptions {
        BoxChoice box;
    };
    auto options = std::make_shared<Options>();
    const auto command = sensor.subcommand("emulate", "Simulate a box's telegrams from a wind series");
    options->box.add_to(command);
    command.texts({"--wind", "FILE",
                   "A table of u, v and w at the box's rate; repeat the option for consecutive files", true},
                  options->wind);
    command.words({"--columns", "U V W", "Columns of u, v and w. Default: u v w"}, 3,
                  [&columns = options->columns](const auto& names) { columns = names; });
    command.flag("--align", "Rotate the wind about the vertical, so that u points along its mean direction",
                 options->align);
    command.number({"--rpm", "R", "Rotor speed in revolutions per minute", true}, {0, 300},
                   options->rotor_rpm);
    command.text({"-o,--output", "LOG", "Write the telegrams to this file"}, options->output);
    command.text({"--port", "DEVICE", "Send the telegrams to this serial port"}, options->device);
    command.flag("--pty", "Send the telegrams to a new pseudo-terminal", options->pseudo_terminal);
    command.integer(
        {"--listen", "PORT",
         "Send the telegrams to a client that connects to this loopback port; 0 picks a free port"},
        0, 65535, options->port);
    command.flag("--real-time", "Send at the box's rate. A file is always written at full speed",
                 options->real_time);
    add_start_option(command, "Time of the first telegram. Default: the first time in the series",
                     options->given_start);
    command.choice(
        {"--date-order", "day_first|month_first|year_first",
         "Order of the dates in the series, if they are ambiguous"},
        {"day_first", "month_first", "year_first"}, [&order = options->date_order](std::size_t choice) {
            order =
                std::array{DateOrder::day_first, DateOrder::month_first, DateOrder::year_first}.at(choice);
        });
    command.number({"--temperature", "C", "Air temperature in °C. Default: 15"}, {-60, 70},
                   options->temperature);
    command.number({"--dropouts", "SHARE", "Fraction of the telegrams that are left out, as in 0.01"}, {0, 1},
                   options->dropouts);
    command.number({"--corruption", "SHARE", "Fraction of the telegrams that are damaged"}, {0, 1},
                   options->corruption);
    command.integer({"--seed", "S", "Seed for the dropouts and the damage. Default: 1"}, 0, UINT64_MAX,
                    options->seed);
    command.example(
        "spinwind sensor emulate --box box.yaml --wind sonic.csv --align --rpm 14 -o out/box.log");
    command.action([options] {
        std::signal(SIGPIPE, SIG_IGN);
        TerminalMonitor monitor;
        show(run_emulation(options->box.load(monitor), *options, monitor));
    });
}

}  // namespace spinwind
