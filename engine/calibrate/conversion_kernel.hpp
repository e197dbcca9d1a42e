#pragma once

#include <array>
#include <span>

#include "engine/spinner/conversion.hpp"

namespace spinwind {

/// Samples in the units of their columns: speeds in m/s, and angles in degrees.
struct ConversionBlock {
    static constexpr std::size_t size = 256;
    using Column = std::array<double, size>;

    alignas(64) std::array<Column, 3> values;  ///< v1, v2 and v3, or u_hor, yaw and inclination.
    alignas(64) Column azimuth;
};

/// Each replaces the block's values, which must be finite. There is one conversion for all samples, or one
/// for each. In ordinary wind the results are within 1e-11 of the scalar functions.
void block_to_wind(std::span<const Conversion> conversions, ConversionBlock& block);
void block_to_paths(std::span<const Conversion> conversions, ConversionBlock& block);

}  // namespace spinwind
