#pragma once

#include <cstdint>
#include <functional>

#include "engine/core/settings.hpp"
#include "mann/box/bts.hpp"

namespace spinwind {

/// The settings of `generation_keys`, checked.
struct BoxRequest {
    mann::Model model;
    mann::Grid grid;
    mann::BoxOptions options;
    std::uint64_t seed;
    mann::BtsFrame frame;  ///< With 0 for what is not given.
};

/// Throws InputError, also for a box that is too large for the memory.
[[nodiscard]] BoxRequest read_box_request(Settings settings, Monitor& monitor);

/// One box, which owns its memory. Throws InputError and Stopped.
[[nodiscard]] Dataset generate_box(Settings settings, Monitor& monitor, std::size_t threads = 0);

/// Hands `count` boxes with consecutive seeds to `take`. They share one stencil, and each overwrites the
/// last.
void generate_boxes(const BoxRequest& request, std::uint64_t count, Monitor& monitor,
                    const std::function<void(const Dataset&)>& take);

}  // namespace spinwind
