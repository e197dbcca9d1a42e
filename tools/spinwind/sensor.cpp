#include <charconv>
#include <csignal>
#include <memory>

#include "engine/core/words.hpp"
#include "hardware/record.hpp"
#include "hardware/replay.hpp"
#include "tools/spinwind/live_view.hpp"
#include "tools/spinwind/sensor.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {
namespace {

void add_result_options(Command command, ResultSettings& results) {
    command.words({"-o,--output", "DIR", "Folder for statistics.csv and rejected.csv", true}, 1,
                  [&results](const auto& words) { results.folder = words.at(0); });
    command.number({"--period", "S", "Averaging time of the statistics, in s. Default: 600"}, {0.001, 1e7},
                   results.period);
    command.choice(
        {"--samples", "csv|hdf5", "Also write every sample, in this format"}, {"csv", "hdf5"},
        [&results](std::size_t format) { results.samples = static_cast<SampleFormat>(format + 1); });
}

void add_replay(Command sensor) {
    struct Options : ReplaySettings {
        BoxChoice box;
    };
    auto options = std::make_shared<Options>();
    const auto command = sensor.subcommand("replay", "Calculate statistics from logs of telegrams");
    command.texts({"logs", "LOG...", "Plain or recorded logs, or folders of them", true}, options->logs);
    options->box.add_to(command);
    add_result_options(command, options->results);
    add_start_option(command, "Time of the first telegram, for a plain log without times", options->start);
    command.flag("--real-time", "Replay at the original speed, and show the values", options->real_time);
    command.example(
        "spinwind sensor replay out/box.log --box hardware/layouts/path-speeds.yaml -o out/replay");
    command.action([options] {
        catch_stop_signals();
        TerminalMonitor monitor;
        options->watch = LiveView();
        show(replay(options->box.load(monitor), *options, monitor));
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
    command.text({"--port", "DEVICE", "The serial port to read"}, options->device);
    command.text({"--tcp", "HOST:PORT", "The TCP device server to read"}, options->address);
    add_result_options(command, options->results);
    command.number({"--rotate", "S", "Start a new log after this many seconds. Default: 3600"}, {1, 1e8},
                   options->rotation);
    command.number({"--silence", "S", "Reconnect after this many seconds without data. Default: 10"},
                   {0.5, 1e8}, options->silence);
    command.number({"--duration", "S", "Stop after this many seconds"}, {0.1, 1e9}, options->duration);
    command.example("spinwind sensor record --box box.yaml --port /dev/ttyUSB0 -o logs");
    command.action([options] {
        if (options->device.empty() == options->address.empty())
            throw InputError("sensor record needs either --port or --tcp.");
        TerminalMonitor monitor;
        const SensorBox box = options->box.load(monitor);
        options->source = options->device + options->address;
        options->open = options->device.empty() ? tcp_opener(options->address)
                                                : [&] { return open_serial(options->device, box.serial); };
        options->watch = LiveView();
        catch_stop_signals();
        std::signal(SIGPIPE, SIG_IGN);
        show(record(box, *options, monitor));
    });
}

}  // namespace

void add_start_option(Command command, const std::string& help, std::optional<Time>& start) {
    command.words({"--start", "TIME", help}, 1, [&start](const auto& words) {
        start = parse_time(words.at(0));
        if (!start)
            throw InputError({"--start"},
                             in_quotes(words[0]) + " must be a time such as 2026-03-01T12:00:00Z.");
    });
}

void add_sensor(Command program) {
    const auto sensor = program.subcommand("sensor", "Record, replay and emulate a sensor box");
    sensor.example("spinwind sensor replay logs --box box.yaml -o out/replay");
    add_record(sensor);
    add_replay(sensor);
    add_emulate(sensor);
}

}  // namespace spinwind
