#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "hardware/emulate.hpp"

namespace spinwind {

/// Exactly one of `output`, `device`, `port` and `pseudo_terminal` says where the telegrams go.
struct EmulationOptions : EmulatorSettings {
    std::vector<std::string> wind;
    std::string output, device;
    std::vector<std::string> columns{"u", "v", "w"};
    std::optional<Time> given_start;
    std::optional<DateOrder> date_order;
    std::uint64_t port = UINT64_MAX;
    bool pseudo_terminal = false;
};

/// Reads the wind, and sends its telegrams to a file or a link. Gives the summary. Throws InputError.
[[nodiscard]] std::string run_emulation(const SensorBox& box, EmulationOptions options, Monitor& monitor);

}  // namespace spinwind
