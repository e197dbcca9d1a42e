#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/simulate/wind/series.hpp"
#include "hardware/samples/box.hpp"

namespace spinwind {

struct EmulatorSettings {
    double rotor_rpm = 0;
    double temperature = 15;
    Time start;
    bool align = false;  ///< Turn the wind about the vertical into its mean direction.
    bool real_time = false;
    double dropouts = 0, corruption = 0;  ///< The shares of the telegrams that are left out, and damaged.
    std::uint64_t seed = 1;
};

/// Sends the wind through the inverse of the box's signal path, and hands the telegrams to `write`.
/// Gives the summary.
[[nodiscard]] std::string emulate(const SensorBox& box, const WindSeries& wind,
                                  const EmulatorSettings& settings,
                                  const std::function<void(std::string_view)>& write);

}  // namespace spinwind
