#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hardware/samples/result_files.hpp"

namespace spinwind {

struct ReplaySettings {
    std::vector<std::string> logs;  ///< Files, or folders of files that end in .log.
    ResultSettings results;
    std::optional<Time> start;  ///< Of plain logs without time stamps.
    bool real_time = false;
    SampleWatcher watch;  ///< Only in real time.
};

/// Streams the logs through the pipeline in the order of their first times, and gives the summary.
/// Throws InputError, also if no telegram is valid.
[[nodiscard]] std::string replay(const SensorBox& box, const ReplaySettings& settings, Monitor& monitor);

}  // namespace spinwind
