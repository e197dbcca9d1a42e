#pragma once

#include <filesystem>

#include "engine/calibrate/angle.hpp"
#include "engine/run/result_tables.hpp"

namespace spinwind {

[[nodiscard]] OutputPlan plan_angle_results(const std::filesystem::path& folder, const SampleTable& samples,
                                            ReportMaker make_report);

/// Writes results.h5 and report.html; docs/calibration.md describes them. Throws InputError.
void write_angle_results(const AngleCalibration& result, const AngleSettings& settings,
                         const SampleTable& samples, const OutputFolder& folder, ReportMaker make_report);

}  // namespace spinwind
