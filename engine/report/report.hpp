#pragma once

#include <map>
#include <spinwind/engine.hpp>
#include <string>

#include "engine/core/dataset.hpp"
#include "engine/report/contents/document.hpp"

namespace spinwind::report {

/// The report of any results that have one, which names the given version of spinwind as its writer. Throws
/// InputError, which names `source`, for other results, and std::out_of_range for results that lack
/// something.
[[nodiscard]] Document document_of(const Dataset& results, const std::string& source,
                                   const std::string& version);

/// Of a format, as in "report.html".
[[nodiscard]] std::string report_name(ReportFormat format);

/// The folder beside a LaTeX or Markdown report in which it expects its images.
inline constexpr const char* images_folder = "report-images";
/// The file that pandoc takes with --reference-doc.
inline constexpr const char* word_styles_file = "report-styles.docx";

struct ReportFiles {
    std::string report;  ///< UTF-8 text, or for xlsx a zip archive.
    /// By their names. A name holds a checksum, so a report can never show the image of another run.
    std::map<std::string, std::string> images{};
    std::string word_styles{};  ///< Only Markdown has them.
};

[[nodiscard]] ReportFiles report_files(const Document& document, ReportFormat format);

/// For use without files. Markdown then holds its images itself. LaTeX cannot do that with the user's
/// pictures.
[[nodiscard]] std::string report_bytes(const Document& document, ReportFormat format);

}  // namespace spinwind::report
