#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include "engine/core/angle.hpp"
#include "engine/measure/campaign/sector.hpp"
#include "engine/measure/records/records.hpp"

namespace spinwind::measure {

/// Bins of speed from 0, centred on multiples of their width and closed below.
template <class Bin>
struct SpeedBins {
    double width;
    std::vector<Bin> bins{};

    [[nodiscard]] std::size_t index_of(double speed) const {
        constexpr double rounding = 1e-9;  // 0.35 / 0.1 falls just short of 3.5
        return static_cast<std::size_t>(std::max(0.0, speed / width + 0.5 + rounding));
    }
    [[nodiscard]] double centre(std::size_t index) const {
        return std::round(1e9 * width * static_cast<double>(index)) / 1e9;
    }

    Bin& at(double speed) {
        const std::size_t index = index_of(speed);
        if (index >= bins.size()) bins.resize(index + 1);
        return bins[index];
    }
};

/// A bin's records of a wind speed, with the lidar's measuring height where that is known.
struct WindBin {
    Moments speed, lidar_height;

    void add(double value, const Series* heights, std::size_t row) {
        speed.add(value);
        if (heights != nullptr && !std::isnan((*heights)[row])) lidar_height.add((*heights)[row]);
    }
};

inline constexpr std::size_t direction_bins = 36;

/// Of 10°, centred on its multiples. The direction is from 0 up to 360.
[[nodiscard]] inline std::size_t direction_bin(double direction) {
    return static_cast<std::size_t>(direction + 5) / 10 % direction_bins;
}

/// Directions in degrees, averaged as vectors.
struct DirectionMean {
    std::complex<double> sum;

    void add(double direction) { sum += std::polar(1.0, radians(direction)); }
    /// Within ±180°.
    [[nodiscard]] double signed_mean() const {
        return sum == 0.0 ? std::nan("") : std::round(1e10 * degrees(std::arg(sum))) / 1e10;
    }
    [[nodiscard]] double mean() const { return compass(signed_mean()); }
};

}  // namespace spinwind::measure
