#pragma once

#include "engine/calibrate/yaw_samples.hpp"
#include "engine/uncertainty/pooled_mean.hpp"

/// A wind speed response without the bias of Demurtas and Janssen (2016). They minimise the speed's RMSE,
/// which a larger k_alpha also lowers by shrinking the turbulence. Here the speed must instead be
/// uncorrelated with the slow yaw, which turbulence does not reach: Σ z·ln U_hor = 0, with z = sin² of the
/// slow yaw less its mean.
namespace spinwind {

/// Replaces each sample's yaw by its moving mean over 30 s, for a test without the nacelle's direction.
void slow_down_yaw(YawTest& test);

/// From the samples within the span. NaN if no F_alpha solves the equation.
[[nodiscard]] double unbiased_f_alpha(const YawTest& within_span);

/// That F_alpha with its uncertainty from turbulence, by the scatter of the sum between the sweeps from one
/// side to the other. `test` has all samples. With fewer than two whole sweeps, u and its degrees of freedom
/// are NaN.
[[nodiscard]] Estimate with_uncertainty(double f_alpha, const YawTest& test, double span);

}  // namespace spinwind
