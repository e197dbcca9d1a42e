#pragma once

#include <vector>

#include "engine/measure/records/records.hpp"

/// The wind speed that brings the same power through the rotor as a measured profile does, by the method of
/// the Power Curve Working Group.
namespace spinwind::measure {

/// The share of the rotor's disc for each of some rising heights within it. The slices meet halfway.
[[nodiscard]] std::vector<double> disc_shares(const std::vector<double>& heights, double hub_height,
                                              double radius);

/// Adds `rotor_equivalent_signal`, and with veer also `without_veer_signal`.
void derive_rotor_equivalent(const Campaign& campaign, Records& records, Notes& notes);

}  // namespace spinwind::measure
