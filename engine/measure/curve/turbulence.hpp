#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "engine/core/curve.hpp"

/// How turbulence changes a power curve, by the method of the Power Curve Working Group.
namespace spinwind::measure {

/// The mean power of a period whose wind speeds have a normal distribution.
class SmearedCurve {
public:
    /// `steady` is the power in wind without turbulence.
    explicit SmearedCurve(std::function<double(double)> steady);
    /// Linear between the points, zero below the first and held above the last.
    explicit SmearedCurve(const Curve& steady);

    /// The steady power at 0, 0.1, …, 99.9 m/s, weighted by that distribution.
    [[nodiscard]] double operator()(double speed, double intensity) const;

private:
    /// In steps of the grid, from a multiple of `lanes`.
    [[nodiscard]] double mean_by_products(double centre, double deviation, int first, int end) const;

    static constexpr int lanes = 4, points = 250 * lanes;
    static constexpr double points_per_m_s = 10;

    std::function<double(double)> steady_;
    std::array<double, points> powers_{};
};

inline constexpr int most_fitting_rounds = 20;

/// The power without turbulence at the bins' mean speeds. `wind_power` is that of 1 m/s through the rotor.
/// Nothing if no ideal curve fits the measured one.
[[nodiscard]] std::optional<Curve> zero_turbulence_curve(const Curve& means,
                                                         const std::vector<double>& intensities,
                                                         double wind_power);

}  // namespace spinwind::measure
