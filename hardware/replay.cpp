#include "hardware/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <set>
#include <thread>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/run/folder/output_folder.hpp"
#include "hardware/log/log_reader.hpp"
#include "hardware/log/recorded_log.hpp"
#include "hardware/samples/pipeline.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

struct Log {
    std::string path;
    Time first{};  ///< The same for all logs without times, which then keep their order.
    bool is_recorded = false;
    std::shared_ptr<LogReader> pipe;  ///< Kept open, as it can be read only once.
};

Log probe(const std::string& path, const SensorBox& box) {
    const auto opened = std::make_shared<LogReader>(path);
    const LogReader& reader = *opened;
    std::vector<Time> times;
    Telegram telegram;
    LogRecord record;
    LineSplitter(max_telegram_bytes).feed(reader.start().substr(0, 1 << 14), [&](std::string_view line) {
        if (reader.is_recorded() ? parse_log_line(line, record) : !parse_telegram(line, box.layout, telegram))
            times.push_back(telegram.time.value_or(record.arrival));
    });
    times.resize(std::min<std::size_t>(times.size(), reader.is_recorded() ? 1 : 3));
    std::ranges::sort(times);  // the middle one of three stamps is no stray
    return {path, times.empty() ? Time{} : times[times.size() / 2], reader.is_recorded(),
            fs::is_regular_file(path) ? nullptr : opened};
}

std::vector<Log> find_logs(const std::vector<std::string>& sources, const SensorBox& box, Monitor& monitor) {
    std::vector<Log> logs;
    for (const auto& source : sources) {
        const std::size_t before = logs.size();
        if (!fs::is_directory(source)) {
            logs.push_back(probe(source, box));
            continue;
        }
        for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(source), {})) {
            const std::string name = lowercase(path.filename().string());
            const bool is_ours = name.starts_with('.') || name.starts_with("statistics") ||
                                 name.starts_with("rejected") || name.starts_with("samples") ||
                                 name.ends_with(".yaml") || fs::is_directory(path);
            if (name.ends_with(".log") || name.find(".log.") != std::string::npos) {
                logs.push_back(probe(path.string(), box));
            } else if (!is_ours) {
                monitor.warning(path.string() +
                                " is skipped, because its name does not end in .log. If it is a log, name "
                                "the file itself on the command line.");
            }
        }
        if (logs.size() == before)
            throw InputError({source},
                             "the folder has no file that ends in .log. Name the log files themselves.");
    }
    std::ranges::stable_sort(logs, {}, &Log::first);
    return logs;
}

void play(const Log& log, ResultFiles& files, Pipeline& pipeline) {
    const auto opened = log.pipe ? log.pipe : std::make_shared<LogReader>(log.path);
    LogReader& reader = *opened;
    LogPlace place{files.add_log(log.path), 0};
    LogRecord record;
    const auto take = [&](std::string_view line, bool is_ended) {
        ++place.line;
        if (!reader.is_recorded()) return pipeline.take_line(line, place, is_ended);
        if (line.empty() || line.starts_with(log_signature)) return;
        const bool is_sound = parse_log_line(line, record);
        if (is_sound && !record.is_event) return pipeline.feed(record.bytes, record.arrival, place);
        if (!is_sound) files.reject(place, Fault::malformed, "this line of the recorder's log is damaged");
        pipeline.interrupt(place);
    };
    LineSplitter lines(reader.is_recorded() ? 5 * max_telegram_bytes : max_telegram_bytes);
    for (auto piece = reader.next(); !piece.empty(); piece = reader.next()) {
        mann::check_stop();
        lines.feed(piece, [&take](std::string_view line) { take(line, true); });
    }
    if (const auto rest = lines.take_unfinished(); !rest.empty()) take(rest, false);
}

/// Waits for each sample's time, but at most a second across a gap.
std::function<void(const Sample&)> pace(const SampleWatcher& watch, const ResultFiles& files, Duration step) {
    return [&watch, &files, step, due = std::chrono::steady_clock::now(),
            last = Time::max()](const Sample& sample) mutable {
        if (sample.time > last)
            due += std::min(sample.time - last, std::max<Duration>(step, std::chrono::seconds(1)));
        last = sample.time;
        std::this_thread::sleep_until(due);
        mann::check_stop();
        if (watch) watch(sample, files.left_out());
    };
}

std::string replay_logs(const SensorBox& box, const ReplaySettings& settings, Monitor& monitor) {
    const auto logs = find_logs(settings.logs, box, monitor);
    const bool by_arrival = std::ranges::any_of(logs, &Log::is_recorded);
    const bool is_counted = !box.layout.has(field::time) && !std::ranges::all_of(logs, &Log::is_recorded);
    if (is_counted && !settings.start)
        monitor.warning(
            "the telegrams have no times, so their times are counted from 1970. Give the time of the first "
            "telegram with --start.");
    if (!is_counted && settings.start)
        monitor.warning("the telegrams have their own times, so --start has no effect.");
    std::vector<fs::path> inputs(logs.size());
    std::ranges::transform(logs, inputs.begin(), &Log::path);
    const OutputFolder folder(plan_sensor_results(box, settings.results, std::move(inputs)), monitor);
    ResultFiles files(box, settings.results, folder);
    Pipeline pipeline(box, files, settings.start.value_or(Time{}), by_arrival);

    if (settings.real_time) pipeline.watch = pace(settings.watch, files, box.step());
    for (const auto& log : logs) play(log, files, pipeline);

    pipeline.finish();
    if (files.samples() == 0) {
        throw InputError(fmt::format(
            "{}\n"
            "No telegram is valid. The box file's layout is\n"
            "  {}\n"
            "Correct the layout, or check the baud rate, the scales and the filters.",
            files.first_fault().empty() ? logs.front().path + ":1: the log is empty" : files.first_fault(),
            layout_text(box.layout)));
    }
    return files.publish();
}

}  // namespace

std::string replay(const SensorBox& box, const ReplaySettings& settings, Monitor& monitor) {
    std::string summary;
    run_stoppable(monitor, 0, [&] { summary = replay_logs(box, settings, monitor); });
    return summary;
}

}  // namespace spinwind
