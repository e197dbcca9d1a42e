#pragma once

#include <string>
#include <vector>

#include "engine/calibrate/angle.hpp"
#include "engine/calibrate/inflow.hpp"
#include "engine/calibrate/internal.hpp"
#include "engine/calibrate/speed.hpp"
#include "engine/calibrate/tunnel.hpp"
#include "engine/calibrate/zero_wind.hpp"

namespace spinwind {

/// A calibration's result, as lines for the box file and as JSON.
struct CalibrationText {
    std::string lines, json;
    std::vector<std::string> warnings;
};

/// `k_alpha` and `k1` are those that the samples were measured with.
[[nodiscard]] CalibrationText text_of(const ZeroWindCalibration& result);
[[nodiscard]] CalibrationText text_of(const TunnelCalibration& result, double path_angle_deg);
[[nodiscard]] CalibrationText text_of(const InternalCalibration& result);
[[nodiscard]] CalibrationText text_of(const AngleCalibration& result, double k_alpha);
[[nodiscard]] CalibrationText text_of(const InflowCalibration& result, double k_alpha);
[[nodiscard]] CalibrationText text_of(const SpeedCalibration& result, double k1);

}  // namespace spinwind
