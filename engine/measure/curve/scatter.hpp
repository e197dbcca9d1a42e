#pragma once

#include <vector>

#include "engine/measure/curve/power_curve.hpp"

namespace spinwind::measure {

/// How well an anemometer follows the wind, as standard deviations over the records that all curves have.
struct CurveScatter {
    double records = 0;
    double speed = no_value;  ///< Of its free wind speed less the reference's, in m/s.
    double power = no_value;  ///< Of the power about its curve, in kW.
};

[[nodiscard]] std::vector<CurveScatter> scatter_of_curves(const CurveInputs& inputs,
                                                          const std::vector<PowerCurve>& curves);

}  // namespace spinwind::measure
