#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/core/written_time.hpp"

/// Formats such as "%Y %j %H%M". The C library's strptime follows the locale, and cannot read 0:10 from "10".
namespace spinwind {

/// What is wrong with the format, as in "has no year". Empty if it can be used.
[[nodiscard]] std::string fault_of_time_format(std::string_view format);

/// Nothing if the text does not have that format. A date alone stands for its midnight.
[[nodiscard]] std::optional<WrittenTime> parse_formatted_time(std::string_view text, std::string_view format);

/// With the codes that stand for several, such as %F and %T, spelled out. The two functions above need that.
[[nodiscard]] std::string expanded_time_format(std::string format);

}  // namespace spinwind
