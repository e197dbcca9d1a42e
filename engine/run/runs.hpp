#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/settings.hpp"

namespace spinwind {

/// Work whose results go into files. Each checks its output before the work starts, and throws InputError and
/// Stopped.

[[nodiscard]] Dataset run_measurement(const Settings& settings, const std::filesystem::path& folder,
                                      Monitor& monitor, std::size_t threads = 0);

[[nodiscard]] Dataset run_comparison(const Settings& settings, const std::filesystem::path& folder,
                                     Monitor& monitor, std::size_t threads = 0);

[[nodiscard]] Dataset run_angle_calibration(const Settings& settings, const std::vector<Columns>& tests,
                                            const std::filesystem::path& folder, Monitor& monitor);

[[nodiscard]] Dataset run_lateral_calibration(const Settings& settings, const Columns& points,
                                              const std::filesystem::path& folder, Monitor& monitor);

/// The record is written also if a check fails.
[[nodiscard]] Dataset run_validation(const std::filesystem::path& folder, Monitor& monitor,
                                     std::size_t threads = 0);

/// Without a `file` it returns the table's text.
[[nodiscard]] std::string run_conversion(const Settings& settings, const Columns& samples,
                                         const std::filesystem::path& file, Monitor& monitor);

}  // namespace spinwind
