#pragma once

#include <string>
#include <string_view>

namespace spinwind::report {

/// Typesets as it is written, in a paragraph or a table's cell.
[[nodiscard]] std::string latex_text(std::string_view text);

/// The preamble's lines for the characters beyond ASCII in `body`. One that no installed font has is printed
/// as its code, so the file always compiles.
[[nodiscard]] std::string latex_characters(std::string_view body);

}  // namespace spinwind::report
