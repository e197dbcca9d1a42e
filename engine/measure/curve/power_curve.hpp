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

    /// The budget adds these.
    bool extrapolated = false;
    Components wind{};                   ///< In m/s.
    Components of_curve{}, of_energy{};  ///< Category B in kW, with the slopes of Eq. 9 and of Eq. 10.

    [[nodiscard]] double u() const { return std::hypot(u_a, combined(of_curve)); }
};

/// In MWh.
struct AnnualEnergy {
    double mean_wind = 0, measured = 0, extrapolated = 0, u_a = 0, u_b = 0;
    bool complete = false;
    Components components{};
};

struct PowerCurve {
    std::string name;
    std::vector<CurveBin> bins;
    std::vector<AnnualEnergy> energy;

    /// From no power 0.5 m/s below the first bin, and holding the last bin's.
    [[nodiscard]] Curve line() const;
};

/// What both curves are made from.
struct CurveInputs {
    const Campaign& campaign;
    const Records& records;
    const Selection& selection;

    double reference_density;
    Series speed_factors;  ///< That normalise each record's wind speed.
};

/// By the reference speed, or by the spinner's free speed. Equations are those of Shin and Ko
/// (2019). Nothing if no bin is full.
[[nodiscard]] std::optional<PowerCurve> measure_curve(const CurveInputs& inputs, bool by_spinner,
                                                      Notes& notes);

/// For a Rayleigh distribution (Eq. 12). The first is as measured, the second with the last power held to
/// cut-out.
[[nodiscard]] std::pair<double, double> yearly_energy(const Curve& line, double mean_wind, double cut_out);

/// The thousands of hours a year with wind between two speeds, and not above cut-out. Times kW, they give
/// MWh.
[[nodiscard]] double time_between(double low, double high, double mean_wind, double cut_out);

/// Without its uncertainty.
[[nodiscard]] AnnualEnergy annual_energy(const PowerCurve& curve, double mean_wind, const Campaign& campaign);

/// Of the natural cubic spline through the curve's points, which goes on straight beyond them.
[[nodiscard]] std::vector<double> spline_values(const Curve& points, const std::vector<double>& at);

}  // namespace spinwind::measure
