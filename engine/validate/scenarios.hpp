#pragma once

#include "engine/validate/check.hpp"

/// What the checks of the class, the budget and the Monte Carlo method simulate.
namespace spinwind::validate {

/// The vector kernel works in single precision, and is made to stay within these limits.
inline constexpr Tolerance simulated_speed{2e-5, "m/s"};
inline constexpr Tolerance simulated_angle{5e-4, "°"};
inline constexpr const char* single_precision = "The vector kernel works in single precision.";

/// The reference turbine in one fixed wind series, for which the NumPy implementation gave results.
[[nodiscard]] Settings fixed_series_scenario(const std::vector<std::string>& overrides);

/// An ideal instrument in steady wind along its shaft. Every uncertainty is 0, and so is every deviation. A
/// period is one revolution of the rotor.
[[nodiscard]] Settings steady_wind_scenario(const std::vector<std::string>& overrides);

/// Throws std::runtime_error if the results say that they ran on another target than that of the context.
[[nodiscard]] Dataset simulate_on_target(Settings scenario, Context& context);

/// With the simulated term of the default constants in the budget.
[[nodiscard]] Dataset simulate_fixed_series(Context& context);

}  // namespace spinwind::validate
