#pragma once

#include <filesystem>
#include <functional>
#include <future>
#include <memory>
#include <string>
#include <string_view>

#include "engine/core/stopwatch.hpp"
#include "engine/core/time.hpp"
#include "engine/io/files/file.hpp"
#include "hardware/log/recorded_log.hpp"

namespace spinwind {

/// The recorder's logs. Each piece goes to the system at once, so a kill loses nothing that was read, and to
/// the disk within a second. A failure is a std::runtime_error that names the file.
class LogWriter {
public:
    /// A new file starts on each multiple of `rotation`. `number_of` gives a new file its number in places.
    LogWriter(std::filesystem::path folder, Duration rotation,
              std::function<std::size_t(const std::string&)> number_of)
        : folder_(std::move(folder)), rotation_(rotation), number_of_(std::move(number_of)) {}

    LogPlace append(Time arrival, bool is_event, std::string_view bytes);
    /// Syncs on a thread of its own, as a slow disk would otherwise overrun a serial port's buffer.
    void sync_when_due();
    /// Returns once all is on the disk.
    void close();

private:
    void open(Time start);

    std::filesystem::path folder_, path_;
    Duration rotation_;
    std::function<std::size_t(const std::string&)> number_of_;
    std::shared_ptr<File> file_;
    LogPlace place_;
    Time ends_;
    bool within_line_ = false, is_synced_ = true;
    Stopwatch since_sync_;
    std::future<void> syncing_;
};

/// As in "20260301T120000Z", for file names.
[[nodiscard]] std::string compact_time(Time time);

}  // namespace spinwind
