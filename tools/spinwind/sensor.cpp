#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <memory>

#include "engine/core/progress.hpp"
#include "engine/core/stop_signal.hpp"
#include "engine/core/words.hpp"
#include "engine/io/output_folder.hpp"
#include "hardware/emulator.hpp"
#include "hardware/recorder.hpp"
#include "hardware/replay.hpp"
#include "tools/spinwind/command.hpp"

namespace spinwind {
namespace {

struct BoxChoice {
    std::string file;
    std::vector<std::string> overrides;

    void add_to(Command command) {
        command.text({"--box", "BOX.yaml", "The telegram's layout and the calibration", true}, file);
        command.texts({"--set", "KEY.PATH=VALUE", "Override a key of the box file; may be repeated"},
                      overrides);
    }
    [[nodiscard]] SensorBox load() const { return load_box(file, overrides); }
};

void add_result_options(Command command, ResultSettings& results) {
    command.words({"-o,--output", "DIR", "Folder for statistics.csv and rejected.csv", true}, 1,
                  [&results](const auto& words) { results.folder = words.at(0); });
    command.number({"--period", "S", "Of the statistics. Default: 600"}, {0.001, 1e7}, results.period);
    command.choice(
        {"--samples", "csv|hdf5", "Also write each sample"}, {"csv", "hdf5"},
        [&results](std::size_t format) { results.samples = static_cast<SampleFormat>(format + 1); });
}

void add_start_option(Command command, const std::string& help, std::optional<Time>& start) {
    command.words({"--start", "TIME", help}, 1, [&start](const auto& words) {
        start = parse_time(words.at(0));
        if (!start)
            throw InputError({"--start"}, in_quotes(words[0]) + " must be like 2026-03-01T12:00:00Z.");
    });
}

void add_replay(Command sensor) {
    struct Options : ReplaySettings {
        BoxChoice box;
    };
    auto options = std::make_shared<Options>();
    const auto command = sensor.subcommand("replay", "Statistics from logs of telegrams");
    command.texts({"logs", "LOG...", "Plain or recorded logs, or folders of them", true}, options->logs);
    options->box.add_to(command);
    add_result_options(command, options->results);
    add_start_option(command, "Of the first telegram, in a plain log without times", options->start);
    command.flag("--real-time", "Go at the pace of the telegrams, and show their values", options->real_time);
    command.example(
        "spinwind sensor replay out/box.log --box hardware/layouts/path-speeds.yaml -o out/replay");
    command.action([options] {
        catch_stop_signals();
        fmt::print("{}", replay(options->box.load(), *options));
    });
}

std::function<std::unique_ptr<Link>()> tcp_opener(const std::string& address) {
    const std::size_t colon = address.rfind(':');
    const char* end = address.data() + address.size();
    std::uint16_t port = 0;
    if (colon == std::string::npos || colon == 0 ||
        std::from_chars(&address[colon + 1], end, port).ptr != end || port == 0)
        throw InputError({"--tcp"}, in_quotes(address) + " must be HOST:PORT, as in 127.0.0.1:4001.");
    const bool bracketed = address.starts_with('[') && address[colon - 1] == ']';
    return [host = bracketed ? address.substr(1, colon - 2) : address.substr(0, colon), port] {
        return connect_tcp(host, port);
    };
}

void add_record(Command sensor) {
    struct Options : RecordSettings {
        BoxChoice box;
        std::string device, address;
    };
    auto options = std::make_shared<Options>();
    const auto command =
        sensor.subcommand("record", "Log a serial port or a TCP device server, until Ctrl-C");
    options->box.add_to(command);
    command.text({"--port", "DEVICE", "A serial port"}, options->device);
    command.text({"--tcp", "HOST:PORT", "A device server"}, options->address);
    add_result_options(command, options->results);
    command.number({"--rotate", "S", "Start a new log this often. Default: 3600"}, {1, 1e8},
                   options->rotation);
    command.number({"--silence", "S", "Reconnect after this long without data. Default: 10"}, {0.5, 1e8},
                   options->silence);
    command.number({"--duration", "S", "Stop after this long"}, {0.1, 1e9}, options->duration);
    command.example("spinwind sensor record --box box.yaml --port /dev/ttyUSB0 -o logs");
    command.action([options] {
        if (options->device.empty() == options->address.empty())
            throw InputError("sensor record needs either --port or --tcp.");
        const SensorBox box = options->box.load();
        options->source = options->device + options->address;
        options->open = options->device.empty() ? tcp_opener(options->address)
                                                : [&] { return open_serial(options->device, box.serial); };
        fmt::print("{}", record(box, *options));
    });
}

struct EmulateOptions : EmulatorSettings {
    BoxChoice box;
    std::string wind, output, device;
    std::vector<std::string> columns{"u", "v", "w"};
    std::optional<Time> given_start;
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

std::string run_emulator(EmulateOptions& options) {
    const std::array targets{!options.output.empty(), !options.device.empty(), options.port != UINT64_MAX,
                             options.pseudo_terminal};
    if (std::ranges::count(targets, true) != 1)
        throw InputError("sensor emulate needs one of -o, --port, --pty and --listen.");
    const SensorBox box = options.box.load();
    const WindSeries wind = read_series(options.wind, options.columns, box.rate);
    if (wind.samples.empty()) throw InputError({options.wind}, "the table has no rows. Give a wind series.");
    std::ranges::for_each(wind.warnings, warn);
    const Time any_midnight = std::chrono::sys_days(std::chrono::year(2026) / 1 / 1);
    options.start =
        options.given_start.value_or(options.real_time ? std::chrono::floor<std::chrono::seconds>(now())
                                                       : wind.start.value_or(any_midnight));
    if (options.output.empty()) return emulate_to_link(box, wind, options);
    std::string log;
    options.real_time = false;
    auto summary = emulate(box, wind, options, [&log](std::string_view bytes) { log += bytes; });
    write_whole_file(options.output, log);
    return summary;
}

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
    command.number({"--temperature", "C", "Default: 15"}, {-60, 70}, options->temperature);
    command.number({"--dropouts", "SHARE", "Of the telegrams that are left out, as in 0.01"}, {0, 1},
                   options->dropouts);
    command.number({"--corruption", "SHARE", "Of the telegrams that are damaged"}, {0, 1},
                   options->corruption);
    command.integer({"--seed", "S", "Of those faults. Default: 1"}, 0, UINT64_MAX, options->seed);
    command.example(
        "spinwind sensor emulate --box box.yaml --wind sonic.csv --align --rpm 14 -o out/box.log");
    command.action([options] { fmt::print("{}", run_emulator(*options)); });
}

}  // namespace

void add_sensor(Command program) {
    const auto sensor = program.subcommand("sensor", "Record, replay and emulate a sensor box");
    sensor.example("spinwind sensor replay logs --box box.yaml -o out/replay");
    add_record(sensor);
    add_replay(sensor);
    add_emulate(sensor);
}

}  // namespace spinwind
