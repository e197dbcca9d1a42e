#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/settings.hpp"
#include "engine/io/boxes/plane_order.hpp"
#include "engine/io/yaml/setting.hpp"
#include "engine/simulate/wind/measured_lines.hpp"
#include "mann/box/full_field.hpp"
#include "mann/box/sampler.hpp"

namespace spinwind {

/// The settings of `generation_keys`, checked.
struct BoxRequest {
    mann::Model model;
    mann::Grid grid;
    mann::BoxOptions options;
    std::uint64_t seed = 0;
    mann::RotorFrame frame;  ///< With 0 for what is not given.
    std::optional<LoadTool> tool;
    std::optional<mann::GridLine> scaled_line;
    MeasuredLines measured;
    /// Whether the frame's values have had a part in the turbulence itself.
    bool uses_wind_speed = false, uses_hub_height = false;
    std::vector<std::string> warnings;  ///< That each box must hold.
};

/// Throws InputError, also for a box that is too large for the memory.
[[nodiscard]] BoxRequest read_box_request(Settings settings, Monitor& monitor);

/// The keys of `generation_keys` that place a box before a rotor.
[[nodiscard]] mann::RotorFrame read_rotor_frame(const Setting& root);

}  // namespace spinwind
