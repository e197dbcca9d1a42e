#include "hardware/emulation_run.hpp"

#include <algorithm>

#include "engine/core/gather.hpp"
#include "engine/run/folder/output_file.hpp"

namespace spinwind {
namespace {

std::string emulate_to_link(const SensorBox& box, const WindSeries& wind, const EmulationOptions& options,
                            Monitor& monitor) {
    if (!options.real_time && !box.layout.has(field::time))
        monitor.warning(
            "these telegrams have no timestamps, so a recorder can give them the right times only if you add "
            "--real-time.");

    const bool listens = options.port != UINT64_MAX;
    std::unique_ptr<Link> link;
    try {
        if (options.pseudo_terminal) link = open_pseudo_terminal(monitor);
        if (listens) link = accept_on_loopback(static_cast<unsigned>(options.port), monitor);
        if (!link) link = open_serial(options.device, box.serial);
    } catch (const std::system_error& error) {
        throw InputError({listens ? "--listen" : options.device},
                         "cannot open it: " + error.code().message() + ". Choose another port.");
    }
    try {
        auto summary = emulate(box, wind, options, [&link](std::string_view bytes) { link->write(bytes); });
        link->drain();
        return summary;
    } catch (const std::system_error& error) {
        throw std::runtime_error(
            "the receiver closed the connection before the end: " + error.code().message() + ".");
    }
}

Time first_time(const SensorBox& box, const WindSeries& wind, const EmulationOptions& options,
                Monitor& monitor) {
    if (options.given_start) return *options.given_start;
    if (options.real_time) return std::chrono::floor<std::chrono::seconds>(now());
    const Time any_midnight = std::chrono::sys_days(std::chrono::year(2026) / 1 / 1);
    return box.layout.has(field::time) ? wind.start.time(options.date_order, monitor).value_or(any_midnight)
                                       : any_midnight;
}

}  // namespace

std::string run_emulation(const SensorBox& box, EmulationOptions options, Monitor& monitor) {
    const std::array targets{!options.output.empty(), !options.device.empty(), options.port != UINT64_MAX,
                             options.pseudo_terminal};
    if (std::ranges::count(targets, true) != 1)
        throw InputError("sensor emulate needs one of -o, --port, --pty and --listen.");

    std::vector<std::filesystem::path> inputs = box.files;
    inputs.insert(inputs.end(), options.wind.begin(), options.wind.end());
    std::optional<OutputFile> output;
    if (!options.output.empty()) output.emplace(options.output, "a log of telegrams", inputs, monitor);
    const WindSeries wind =
        read_series(gather(options.wind, &Columns::of_file), options.columns, box.rate, monitor);
    if (wind.samples.empty()) throw InputError({wind.name()}, "the table has no rows. Give a wind series.");

    options.start = first_time(box, wind, options, monitor);
    if (!output) return emulate_to_link(box, wind, options, monitor);
    std::string log;
    options.real_time = false;
    auto summary = emulate(box, wind, options, [&log](std::string_view bytes) { log += bytes; });
    output->write(log);
    return summary;
}

}  // namespace spinwind
