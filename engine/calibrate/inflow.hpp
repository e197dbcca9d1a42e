#pragma once

#include "engine/calibrate/sample_table.hpp"
#include "engine/core/statistics.hpp"

namespace spinwind {

struct InflowCalibration {
    Moments k_alpha;
    Moments k1;  ///< Empty unless the table has the free wind speed.
    std::vector<std::string> warnings;
};

/// The constants that each row's path speeds imply at a known angle between wind and shaft, as CFD gives them
/// (DTU Wind Energy E-0040, section 2.4.2). An `inflow_angle` of NaN is taken from the table. Throws
/// InputError.
[[nodiscard]] InflowCalibration calibrate_inflow(SampleTable& table, double inflow_angle);

}  // namespace spinwind
