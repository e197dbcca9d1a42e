#pragma once

#include <vector>

#include "engine/calibrate/yaw_samples.hpp"
#include "engine/core/curve.hpp"
#include "engine/core/statistics.hpp"

/// Calibration of k_alpha by yawing a stopped turbine in and out of the wind (Demurtas and Janssen 2016).
namespace spinwind {

/// The result from the samples within one span.
struct SpanFit {
    double span;
    double f_alpha = no_value;
    double quality_score = no_value;  ///< Eq. 20.
    double outer_seconds = 0;         ///< Spent in the span's outermost 5°.
};

/// The horizontal speed as measured and as calibrated.
struct SpeedResponse {
    std::vector<double> yaw, before, after;  ///< Of each sample.
    double rmse_before = 0, rmse_after = 0;
    Curve rmse;  ///< By F_alpha, within the span.
};

struct AngleCalibration {
    SpanFit fit;
    double wind_speed, turbulence_intensity;  ///< Calibrated, within ±30°.
    std::vector<SpanFit> sweep;  ///< From 10° to 90°; with no result where the outermost 5° have under 30 s.

    SpeedResponse response{};
    /// Of F_alpha, from the unbiased method alone.
    double u = no_value, degrees_of_freedom = no_value;
};

/// Throws InputError.
[[nodiscard]] AngleCalibration fit_yawing_test(SampleTable& table, const AngleSettings& settings);

}  // namespace spinwind
