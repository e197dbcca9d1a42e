#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "mann/model/tensor.hpp"

namespace spinwind::mann {

/// Complex amplitudes of u, v and w, each as pairs of real and imaginary part.
struct Modes {
    std::array<Floats, 3> components;

    explicit Modes(std::size_t count) {
        for (auto& component : components) component.resize(2 * padded(count));
    }
};

/// Fills `modes` with complex normal vectors of the given covariances. The noise of a mode is a function of
/// `seed`, `plane` and its index alone, so no order of work can change it.
void draw_modes(const Tensors& covariances, std::uint64_t seed, std::uint32_t plane, Modes& modes);

}  // namespace spinwind::mann
