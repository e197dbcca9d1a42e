#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <memory>

#include "engine/core/terminal.hpp"
#include "engine/run/output_file.hpp"
#include "hardware/emulator.hpp"
#include "tools/spinwind/sensor.hpp"

namespace spinwind {
namespace {

struct EmulateOptions : EmulatorSettings {
    BoxChoice box;
    std::string wind, output, device;
    std::vector<std::string> columns{"u", "v", "w"};
    std::optional<Time> given_start;
    std::optional<DateOrder> date_order;
    std::uint64_t port = UINT64_MAX;
    bool pseudo_terminal = false;
};

std::string emulate_to_link(const SensorBox& box, const WindSeries& wind, const EmulateOptions& options) {
    if (!options.real_time && !box.layout.has(field::time))
        warn("these telegrams have no stamps, so a recorder needs --real-time to give them the right times.");
    std::signal(SIGPIPE, SIG_IGN);
    const bool listens = options.port != UINT64_MAX;
    std::unique_ptr<Link> link;
    try {
        if (options.pseudo_terminal) link = open_pseudo_terminal();
        if (listens) link = accept_on_loopback(static_cast<unsigned>(options.port));
        if (!link) link = open_serial(options.device, box.serial);
    } catch (const std::system_error& error) {
        throw InputError({listens ? "--listen" : options.device},
                         "cannot open it: " + error.code().message() + ". Choose another.");
    }
    try {
        auto summary = emulate(box, wind, options, [&link](std::string_view bytes) { link->write(bytes); });
        link->drain();
        return summary;
    } catch (const std::system_error& error) {
        throw std::runtime_error("the reader went away before the end: " + error.code().message() + ".");
    }
}

Time first_time(const SensorBox& box, const WindSeries& wind, const EmulateOptions& options) {
    if (options.given_start) return *options.given_start;
    if (options.real_time) return std::chrono::floor<std::chrono::seconds>(now());
    const Time any_midnight = std::chrono::sys_days(std::chrono::year(2026) / 1 / 1);
    return box.layout.has(field::time) ? wind.start.time(options.date_order).value_or(any_midnight)
                                       : any_midnight;
}

std::string run_emulator(EmulateOptions& options) {
    const std::array targets{!options.output.empty(), !options.device.empty(), options.port != UINT64_MAX,
                             options.pseudo_terminal};
    if (std::ranges::count(targets, true) != 1)
        throw InputError("sensor emulate needs one of -o, --port, --pty and --listen.");
    const SensorBox box = options.box.load();
    std::vector<std::filesystem::path> inputs = box.files;
    inputs.emplace_back(options.wind);
    std::optional<OutputFile> output;
    if (!options.output.empty()) output.emplace(options.output, "a log of telegrams", inputs);
    const WindSeries wind = read_series(options.wind, options.columns, box.rate);
    if (wind.samples.empty()) throw InputError({options.wind}, "the table has no rows. Give a wind series.");
    std::ranges::for_each(wind.warnings, warn);
    options.start = first_time(box, wind, options);
    if (!output) return emulate_to_link(box, wind, options);
    std::string log;
    options.real_time = false;
    auto summary = emulate(box, wind, options, [&log](std::string_view bytes) { log += bytes; });
    output->write(log);
    return summary;
}

}  // namespace

void add_emulate(Command sensor) {
    auto options = std::make_shared<EmulateOptions>();
    const auto command = sensor.subcommand("emulate", "Simulate a box's telegrams from a wind series");
    options->box.add_to(command);
    command.text({"--wind", "FILE", "A table of u, v and w in m/s, at the box's rate", true}, options->wind);
    command.words({"--columns", "U V W", "Default: u v w"}, 3,
                  [&columns = options->columns](const auto& names) { columns = names; });
    command.flag("--align", "Turn the wind about the vertical into its mean direction", options->align);
    command.number({"--rpm", "R", "The rotor's speed", true}, {0, 300}, options->rotor_rpm);
    command.text({"-o,--output", "LOG", "Write to a file,"}, options->output);
    command.text({"--port", "DEVICE", "or to a serial port,"}, options->device);
    command.flag("--pty", "or to a new pseudo-terminal,", options->pseudo_terminal);
    command.integer({"--listen", "PORT", "or to whoever connects to this loopback port; 0 is any"}, 0, 65535,
                    options->port);
    command.flag("--real-time", "Send at the box's rate, not at full speed", options->real_time);
    add_start_option(command, "Of the first telegram. Default: the series' own", options->given_start);
    command.choice({"--date-order", "day_first|month_first", "Of the series' dates, if they do not show it"},
                   {"day_first", "month_first"}, [&order = options->date_order](std::size_t choice) {
                       order = choice == 0 ? DateOrder::day_first : DateOrder::month_first;
                   });
    command.number({"--temperature", "C", "Default: 15"}, {-60, 70}, options->temperature);
    command.number({"--dropouts", "SHARE", "Of the telegrams that are left out, as in 0.01"}, {0, 1},
                   options->dropouts);
    command.number({"--corruption", "SHARE", "Of the telegrams that are damaged"}, {0, 1},
                   options->corruption);
    command.integer({"--seed", "S", "Of those faults. Default: 1"}, 0, UINT64_MAX, options->seed);
    command.example(
        "spinwind sensor emulate --box box.yaml --wind sonic.csv --align --rpm 14 -o out/box.log");
    command.action([options] { show(run_emulator(*options)); });
}

}  // namespace spinwind
