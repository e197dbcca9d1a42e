#pragma once

#include <array>
#include <string>
#include <vector>

#include "engine/simulate/wind/series.hpp"
#include "mann/box/fit.hpp"

namespace spinwind {

struct FitSettings {
    double rate = 0;           ///< In Hz.
    double period = 600;       ///< Of each periodogram, in s.
    double max_frequency = 0;  ///< 0 for a tenth of the rate, below a sonic's aliasing and path averaging.
    double wind_speed = 0;     ///< 0 to turn the series into its mean wind and take the speed from that.
};

struct SiteFit {
    mann::Fit fit;
    double wind_speed;
    std::array<double, 3> sigma;
    std::vector<std::string> warnings;
};

/// Mann's parameters for a measured series, through Taylor's frozen turbulence. Throws InputError.
[[nodiscard]] SiteFit fit_site(const WindSeries& series, const FitSettings& settings);

}  // namespace spinwind
