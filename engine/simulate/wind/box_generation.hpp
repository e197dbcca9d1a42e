#pragma once

#include <cstdint>

#include "engine/simulate/wind/box_request.hpp"

namespace spinwind {

/// Makes boxes that share one stencil. Its functions throw Stopped.
class BoxMaker {
public:
    /// Warns of what the grid loses, and of measured lines that do not fit the model. Each box holds those
    /// warnings too.
    BoxMaker(BoxRequest request, Monitor& monitor);

    /// The box owns its memory. That of a box which is gone is used again.
    [[nodiscard]] Dataset generate(std::uint64_t seed, Monitor& monitor);

private:
    BoxRequest request_;
    mann::BoxSampler sampler_;
};

}  // namespace spinwind
