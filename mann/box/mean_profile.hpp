#pragma once

#include <array>
#include <optional>
#include <spinwind/mann.hpp>

namespace spinwind::mann {

/// A box's stresses without its mean shear and veer.
struct BoxTurbulence {
    Stresses stresses;
    /// For u, v and w: whether a mean that changes with height, or across the wind, was taken out.
    std::array<bool, 3> without_profile{};
    /// Set if the box is too short to tell a strong profile from a long wave. `stresses` then count it as
    /// turbulence, and these do not.
    std::optional<Stresses> without_doubtful_profile;
};

/// The mean along a line of a box is either mean wind or a wave that is longer than the box, and such waves
/// are turbulence. In a box with a mean wind, the means by height count as mean wind. Any other pattern of
/// the means does so only if it is far stronger than the longest waves that fit into the box.
///
/// `whole` are the stresses about the mean of the whole box.
[[nodiscard]] BoxTurbulence without_mean_profile(const Box& box, const Stresses& whole, bool has_mean_wind);

}  // namespace spinwind::mann
