#pragma once

#include "engine/calibrate/sample_table.hpp"
#include "engine/spinner/internal_factors.hpp"

namespace spinwind {

struct InternalCalibration {
    InternalFactors factors;
    std::array<double, 3> f1_error, f2_error;  ///< Standard errors; NaN for sorted slopes.
    /// These need the azimuth, and are NaN without it. The ripple is the once-per-revolution amplitude that
    /// the wind vector would have with k1 = k2 = 1.
    double revolutions, ripple_before, ripple_after;
    std::vector<std::string> warnings;
};

/// From path speeds on a turning rotor (DTU Wind Energy E-0040, section 2.3). F2x come from each sensor's
/// once-per-revolution amplitude, or from the report's sorted slopes, which in turbulent wind also hold F1x.
/// Throws InputError.
[[nodiscard]] InternalCalibration calibrate_internal(SampleTable& table, bool sorted_slopes);

}  // namespace spinwind
