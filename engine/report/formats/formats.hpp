#pragma once

#include <filesystem>
#include <string>

#include "engine/report/contents/document.hpp"

namespace spinwind::report {

/// Only the page has the plots. Tables have the same numbers in all four.
[[nodiscard]] std::string to_html(const Document& document);
[[nodiscard]] std::string to_latex(const Document& document);
[[nodiscard]] std::string to_markdown(const Document& document);
/// Throws std::system_error.
void write_xlsx(const Document& document, const std::filesystem::path& file);

[[nodiscard]] std::string to_svg(const Plot& plot);

}  // namespace spinwind::report
