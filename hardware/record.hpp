#pragma once

#include <functional>
#include <memory>
#include <string>

#include "hardware/samples/result_files.hpp"

namespace spinwind {

struct RecordSettings {
    std::string source;  ///< The device or address, for messages.
    std::function<std::unique_ptr<Link>()> open;
    ResultSettings results;
    double rotation = 3600, silence = 10;  ///< In s. A link that is silent for that long is opened anew.
    double duration = 0;                   ///< 0 to run until the monitor asks to stop.
    SampleWatcher watch;
};

/// Logs all that arrives and runs it through the pipeline, until a request to stop or the end of the
/// duration. Gives the summary.
[[nodiscard]] std::string record(const SensorBox& box, RecordSettings settings, Monitor& monitor);

}  // namespace spinwind
