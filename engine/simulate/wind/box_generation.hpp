#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/core/settings.hpp"
#include "engine/io/yaml/setting.hpp"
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

/// The keys of `generation_keys` that a .bts file needs.
[[nodiscard]] mann::BtsFrame read_bts_frame(const Setting& root);

/// Makes boxes that share one stencil. Its functions throw Stopped.
class BoxMaker {
public:
    /// Warns of what the grid loses. Each box holds those warnings too.
    BoxMaker(const BoxRequest& request, Monitor& monitor);

    /// The box owns its memory. That of a box which is gone is used again.
    [[nodiscard]] Dataset generate(std::uint64_t seed);

private:
    BoxRequest request_;
    std::vector<std::string> warnings_;
    mann::Generator generator_;
};

}  // namespace spinwind
