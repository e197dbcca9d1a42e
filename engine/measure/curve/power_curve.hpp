#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/curve.hpp"
#include "engine/measure/records/bins.hpp"
#include "engine/measure/records/components.hpp"
#include "engine/measure/records/filters.hpp"

namespace spinwind::measure {

/// Speed and power are normalised to the reference density.
struct CurveBin {
    double centre = 0, records = 0, speed = 0, power = 0, cp = 0;
    double centre_power = 0;  ///< On a natural cubic spline through the bins' means.
    double u_a = 0;
    WindBin wind_records{};
    double zero_turbulence_power = no_value;  ///< If turbulence is normalised.

    /// The budget adds these.
    bool extrapolated = false;
    Components wind{};                   ///< In m/s.
    Components of_curve{}, of_energy{};  ///< Category B in kW, with the slopes of Eq. 9 and of Eq. 10.

    [[nodiscard]] double u() const { return std::hypot(u_a, combined(of_curve)); }
};

/// In MWh.
struct AnnualEnergy {
    WindDistribution wind;
    double measured = 0, extrapolated = 0, u_a = 0, u_b = 0;
    bool complete = false;
    Components components{};
};

struct PowerCurve {
    std::string name;    ///< "reference", "spinner" or "nacelle".
    std::string signal;  ///< The wind speed that it is binned on.
    std::vector<CurveBin> bins{};
    std::vector<AnnualEnergy> energy{};  ///< For each of the campaign's distributions of wind.
    Series normalised_power{};           ///< Of each record that is used, if turbulence is normalised.

    [[nodiscard]] Curve line() const;
};

/// A curve's bin means, from no power 0.5 m/s below the first of them.
[[nodiscard]] Curve from_no_power(Curve means);

/// Of such a line: up to a bin's mean (Eq. 10), and on both sides of it (Eq. 9).
[[nodiscard]] double slope_below(const Curve& line, std::size_t bin);
[[nodiscard]] double slope_around(const Curve& line, std::size_t bin);

/// What all curves are made from.
struct CurveInputs {
    const Campaign& campaign;
    const Records& records;
    const Selection& selection;

    double reference_density;
    Series speed_factors;           ///< That normalise each record's wind speed.
    const Series* power_densities;  ///< That normalise its power, for stall control. Or else null.

    [[nodiscard]] double normalised(double power, std::size_t row) const {
        return power_densities != nullptr ? power / ((*power_densities)[row] / reference_density) : power;
    }
};

/// Fills a curve that has its name and signal. Equations are those of Shin and Ko (2019). Nothing if no bin
/// is full. Throws InputError if its turbulence cannot be normalised.
[[nodiscard]] std::optional<PowerCurve> measure_curve(const CurveInputs& inputs, PowerCurve curve,
                                                      Notes& notes);

/// By Eq. 12. The first is as measured, the second with the last power held to cut-out.
[[nodiscard]] std::pair<double, double> yearly_energy(const Curve& line, const WindDistribution& wind,
                                                      double cut_out);

inline constexpr double thousand_hours_a_year = 8.76;

/// The thousands of hours a year with wind between two speeds, and not above cut-out. Times kW, they give
/// MWh.
[[nodiscard]] double time_between(double low, double high, const WindDistribution& wind, double cut_out);

/// Without its uncertainty.
[[nodiscard]] AnnualEnergy annual_energy(const PowerCurve& curve, const WindDistribution& wind,
                                         const Campaign& campaign);

/// Of the natural cubic spline through the curve's points, which goes on straight beyond them.
[[nodiscard]] std::vector<double> spline_values(const Curve& points, const std::vector<double>& at);

}  // namespace spinwind::measure
