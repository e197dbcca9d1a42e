#pragma once

#include "engine/calibrate/sample_table.hpp"
#include "engine/io/yaml/setting.hpp"

namespace spinwind {

/// The part of `calibrate_angle` for known inflow angles.
[[nodiscard]] Dataset inflow_results(const Setting& root, SampleTable& table);

}  // namespace spinwind
