#pragma once

#include <spinwind/engine.hpp>
#include <string>

#include "engine/core/dataset.hpp"
#include "engine/report/contents/document.hpp"

namespace spinwind::report {

/// The report of a simulation, a campaign, a fleet, a comparison or a yawing test, as the given version of
/// spinwind signs it. Throws InputError, which names `source`, for other results, and std::out_of_range for
/// results that lack something.
[[nodiscard]] Document document_of(const Dataset& results, const std::string& source,
                                   const std::string& version);

/// Of a format, as in "report.html".
[[nodiscard]] std::string report_name(ReportFormat format);

/// What the file of that format holds: UTF-8 text, or for xlsx a zip archive.
[[nodiscard]] std::string report_bytes(const Document& document, ReportFormat format);

}  // namespace spinwind::report
