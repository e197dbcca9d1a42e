#pragma once

#include <functional>
#include <string>

#include "engine/report/contents/document.hpp"

namespace spinwind::report {

/// Gives the address by which a report refers to an image. `label` is as in "Figure 3".
using ImageLinker = std::function<std::string(const std::string& label, const Image& image)>;

/// Tables have the same numbers in all four. Only the workbook has no plots and pictures.
[[nodiscard]] std::string to_html(const Document& document);
[[nodiscard]] std::string to_latex(const Document& document, const ImageLinker& link);
[[nodiscard]] std::string to_markdown(const Document& document, const ImageLinker& link);
/// Throws InputError for a table that is too large for a sheet.
[[nodiscard]] std::string to_xlsx(const Document& document);

/// An empty Word document, from which pandoc can take an A4 page, a footer, and letters small enough for wide
/// tables.
[[nodiscard]] std::string word_styles(const Document& document);

}  // namespace spinwind::report
