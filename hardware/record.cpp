#include "hardware/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>
#include <utility>

#include "engine/core/error.hpp"
#include "engine/core/stopwatch.hpp"
#include "engine/run/folder/output_folder.hpp"
#include "hardware/log/log_writer.hpp"
#include "hardware/samples/pipeline.hpp"

namespace spinwind {
namespace {

constexpr std::chrono::milliseconds tick{100};

class Recorder {
public:
    Recorder(const SensorBox& box, const RecordSettings& settings, const OutputFolder& folder)
        : box_(&box),
          settings_(&settings),
          monitor_(&folder.monitor()),
          files_(box, settings.results, folder),
          pipeline_(box, files_, {}, true),
          log_(settings.results.folder, duration_of(settings.rotation),
               [this](const std::string& name) { return files_.add_log(name); }) {
        pipeline_.watch = [this](const Sample& sample) {
            has_valid_telegram_ = true;
            if (settings_->watch) settings_->watch(sample, files_.left_out());
        };
    }

    void step() {
        try {
            link_ ? read() : connect();
        } catch (const std::system_error& error) {
            lose_link(error.code().message());
        }
        log_.sync_when_due();
    }

    std::string finish() {
        note("the recorder stops");
        log_.close();
        pipeline_.finish();
        if (files_.samples() > 0) return files_.publish();
        throw InputError(
            {settings_->source},
            "no valid telegram arrived. Any bytes that did arrive are in the log. " + files_.first_fault());
    }

private:
    void note(const std::string& event) {
        pipeline_.interrupt(log_.append(now(), true, event));
        monitor_->note(fmt::format("{} {}: {}", time_text(now(), 0), settings_->source, event));
    }

    void connect() {
        if (!failure_.empty() && since_news_.seconds() < 0.5) return std::this_thread::sleep_for(tick);
        try {
            link_ = settings_->open();
        } catch (const InputError& error) {
            if (!has_connected_) throw;
            return lose_link(
                error.what());  // another adapter may be plugged in, and the results must not be lost
        }
        has_connected_ = true;
        failure_.clear();
        since_news_ = {};
        note("connected");
    }

    void lose_link(const std::string& reason) {
        link_.reset();
        since_news_ = {};
        if (std::exchange(failure_, reason) != reason) note(reason + "; trying again");
    }

    void read() {
        std::string_view bytes = link_->read(tick);
        const Time arrival = now();
        if (!bytes.empty()) since_news_ = {};
        if (since_news_.seconds() > std::max(settings_->silence, 3 / box_->rate))
            return lose_link("nothing arrives");
        // Cut at line ends, so that the log's lines are the telegrams' too.
        while (!bytes.empty()) {
            const auto piece = bytes.substr(0, bytes.find_first_not_of("\r\n", bytes.find_first_of("\r\n")));
            pipeline_.feed(piece, arrival, log_.append(arrival, false, piece));
            bytes.remove_prefix(piece.size());
        }
        if (!has_valid_telegram_ && files_.left_out() >= 10 && !std::exchange(has_warned_, true)) {
            monitor_->warning(fmt::format(
                "no telegram is valid so far, but all bytes are kept in the log. The first problem is at {}\n"
                "The layout is {}",
                files_.first_fault(), layout_text(box_->layout)));
        }
    }

    const SensorBox* box_;
    const RecordSettings* settings_;
    Monitor* monitor_;
    ResultFiles files_;
    Pipeline pipeline_;
    LogWriter log_;

    std::unique_ptr<Link> link_;
    std::string failure_;
    Stopwatch since_news_;
    bool has_connected_ = false, has_valid_telegram_ = false, has_warned_ = false;
};

}  // namespace

std::string record(const SensorBox& box, RecordSettings settings, Monitor& monitor) {
    if (std::error_code ignored; std::filesystem::exists(settings.results.folder / "statistics.csv", ignored))
        settings.results.suffix = "-" + compact_time(now());
    const OutputFolder folder(plan_sensor_results(box, settings.results, {}), monitor);
    Recorder recorder(box, settings, folder);
    for (const Stopwatch clock;
         !monitor.stop_requested() && (settings.duration == 0 || clock.seconds() < settings.duration);)
        recorder.step();
    return recorder.finish();
}

}  // namespace spinwind
