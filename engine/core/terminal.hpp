#pragma once

#include <string_view>

/// Text that may hold a user's words is printed through here, so that no control character reaches a
/// terminal.
namespace spinwind {

/// Prints a result on standard output. A failure shows in `finish_standard_output`.
void show(std::string_view text);

/// False if any of the results could not be written.
[[nodiscard]] bool finish_standard_output();

/// Prints a line on standard error. The work goes on if that cannot be written.
void say(std::string_view line);

void warn(std::string_view text);

/// As `say`, but for our own text with cursor movements: it is not escaped, and gets no line end.
void draw(std::string_view text);

}  // namespace spinwind
