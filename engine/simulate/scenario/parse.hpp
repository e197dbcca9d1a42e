#pragma once

#include <cstdint>

#include "engine/io/yaml/keys.hpp"
#include "engine/io/yaml/setting.hpp"
#include "engine/simulate/scenario/scenario.hpp"

namespace spinwind {

inline constexpr std::size_t max_realisations = 1'000'000;
inline constexpr std::uint64_t min_trials = 200;
inline constexpr std::size_t max_wind_speeds = 1000;
inline constexpr std::size_t max_variants = 10'000;
inline constexpr Limits intensity_limits{0, 1}, inclination_deg_limits{-60, 60}, yaw_deg_limits{-180, 180};

[[nodiscard]] const KeyTable& scenario_keys();

/// Checks and resolves the settings, without opening the files that they name. Throws InputError.
[[nodiscard]] Scenario parse_scenario(Settings& settings, Monitor& monitor);

/// The parts of `parse_scenario`, in the order that they run.
namespace parsing {

void read_instrument(const Setting& root, Scenario& scenario);
void read_wind(const Setting& root, Scenario& scenario);
void read_classes(const Setting& root, Scenario& scenario);
void read_budget(const Setting& root, Scenario& scenario);
void read_monte_carlo(const Setting& root, Scenario& scenario);

}  // namespace parsing

}  // namespace spinwind
