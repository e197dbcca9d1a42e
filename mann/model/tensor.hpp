#pragma once

#include <array>
#include <cstddef>

#include "mann/simd/floats.hpp"

namespace spinwind::mann {

/// The six entries of a symmetric 3×3 matrix. The last two are odd in k2.
enum Entry : std::size_t { uu, vv, ww, uw, uv, vw };
inline constexpr std::size_t entry_count = 6;
/// By row and column.
inline constexpr std::array<std::array<Entry, 3>, 3> entry_at{{{uu, uv, uw}, {uv, vv, vw}, {uw, vw, ww}}};

/// Many symmetric matrices, stored entry by entry.
struct Tensors {
    std::array<Floats, entry_count> entries;

    explicit Tensors(std::size_t count = 0) {
        for (auto& entry : entries) entry.resize(padded(count));
    }
};

/// Points in a plane of constant k1, in units of 1/L. Both arrays are padded.
struct PlanePoints {
    Floats k2, k3;
};

/// The spectral tensor Φ = B·Bᵀ (Mann 1998) for L = 1 and αε^(2/3) = 1, in a plane with k1 > 0.
/// Each entry is within 1e-4 of the trace for |k| from 1e-4 to 1e4. `tensors` is as long as `points`.
void spectral_tensor(double gamma, double k1, const PlanePoints& points, Tensors& tensors);

}  // namespace spinwind::mann
