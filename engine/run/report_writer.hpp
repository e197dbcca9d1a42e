#pragma once

#include <filesystem>
#include <spinwind/engine.hpp>

#include "engine/core/settings.hpp"

namespace spinwind {

/// Writes a report and its images beside a results.h5, and returns the report's path. `results` is that file,
/// or its folder.
std::filesystem::path write_report_file(const std::filesystem::path& results, ReportFormat format,
                                        Monitor& monitor);

/// Stores the key `report` of these settings in saved results, in place of the one that they had. All other
/// keys are ignored, so that a whole scenario or campaign can be given. Throws InputError and Stopped.
void replace_report_details(const std::filesystem::path& results, Settings details, Monitor& monitor);

}  // namespace spinwind
