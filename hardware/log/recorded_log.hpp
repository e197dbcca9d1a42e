#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/core/time.hpp"

/// The recorder's files: text with a line for each piece that arrived. docs/sensor.md describes the format.
namespace spinwind {

/// Where in which log a telegram stands.
struct LogPlace {
    std::size_t log = 0, line = 0;
};

inline constexpr std::string_view log_signature = "# spinwind sensor log, format ";
inline constexpr std::string_view log_format_version = "1";

struct LogRecord {
    Time arrival;
    bool is_event = false;  ///< The link was opened or lost, and `bytes` say so.
    std::string bytes;
};

/// With its line end.
[[nodiscard]] std::string log_line(Time arrival, bool is_event, std::string_view bytes);

/// False if the line is damaged.
[[nodiscard]] bool parse_log_line(std::string_view line, LogRecord& record);

}  // namespace spinwind
