#pragma once

#include <string>

#include "engine/report/contents/document.hpp"

namespace spinwind::report {

/// Only the page has the plots. Tables have the same numbers in all four.
[[nodiscard]] std::string to_html(const Document& document);
[[nodiscard]] std::string to_latex(const Document& document);
[[nodiscard]] std::string to_markdown(const Document& document);
/// Throws InputError for a table that is too large for a sheet.
[[nodiscard]] std::string to_xlsx(const Document& document);

[[nodiscard]] std::string to_svg(const Plot& plot);

}  // namespace spinwind::report
