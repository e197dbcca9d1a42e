#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/run/result_tables.hpp"

namespace spinwind::measure {

/// Analyses a campaign, writes its results into `folder`, and returns the text for standard output.
/// `overrides` are of the form "key.path=value". Throws InputError.
[[nodiscard]] std::string run_measurement(const std::filesystem::path& file,
                                          const std::vector<std::string>& overrides,
                                          const std::filesystem::path& folder, ReportMaker make_report);

}  // namespace spinwind::measure
