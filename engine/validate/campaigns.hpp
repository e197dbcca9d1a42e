#pragma once

#include <array>

#include "engine/validate/check.hpp"

/// Simulated campaigns that are small enough to work out by hand, for the checks of power curve and AEP.
namespace spinwind::validate {

/// Each bin has three records, which lie this far from the bin's mean.
inline constexpr std::array speed_offsets{-0.15, 0.05, 0.1};
inline constexpr std::array power_offsets{-12.0, 0.0, 12.0};

/// The mean speeds of 26 bins, from 3.55 to 16.05 m/s. They are not at the centres of the bins.
[[nodiscard]] Numbers bin_speeds();

/// The mean power of a bin, in kW. It rises as the cube of the speed, up to 2,000 kW.
[[nodiscard]] double cubic_power(double speed);

struct Records {
    Numbers speeds, powers;
};

[[nodiscard]] Records records_of(double (*power_at)(double speed));

/// Each column has the name of its signal.
[[nodiscard]] Dataset measure_records(const std::vector<Columns::InMemory>& columns, const char* control,
                                      Context& context);

/// The cubic curve of a turbine with pitch control, measured in air of three densities.
[[nodiscard]] Dataset measure_in_changing_air(Context& context);
/// The same with stall control.
[[nodiscard]] Dataset measure_stall_turbine(Context& context);

/// The slope of the cubic curve below each bin. The curve starts with no power 0.5 m/s below its first bin.
[[nodiscard]] Numbers slopes_below_bins();

/// The two categories of the uncertainty of a bin's power in those campaigns, in kW.
[[nodiscard]] double category_a();
[[nodiscard]] double category_b(double speed, double slope);

}  // namespace spinwind::validate
