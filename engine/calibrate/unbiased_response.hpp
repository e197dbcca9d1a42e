#pragma once

#include "engine/calibrate/yaw_samples.hpp"

/// A wind speed response without the bias of Demurtas and Janssen (2016). They minimise the speed's RMSE,
/// which a larger k_alpha also lowers by shrinking the turbulence. Here the speed must instead be
/// uncorrelated with the slow yaw, which turbulence hardly affects: Σ z·ln U_hor = 0, with z = sin² of the
/// slow yaw less its mean.
namespace spinwind {

/// Replaces each sample's yaw by its moving mean over 30 s, for a test without the nacelle's direction.
void slow_down_yaw(YawTest& test);

/// From the samples within the span. NaN if no F_alpha solves the equation.
[[nodiscard]] double unbiased_f_alpha(const YawTest& within_span);

/// What the whole passes from one side of the wind to the other tell of that F_alpha.
struct Passes {
    double count = 0;
    /// With fewer than two passes these are NaN.
    double u = no_value;        ///< From turbulence, by the scatter of the sum between them.
    double f_alpha = no_value;  ///< From them alone, each about its own mean speed.
};

/// `test` has all samples.
[[nodiscard]] Passes whole_passes(double f_alpha, const YawTest& test, double span);

}  // namespace spinwind
