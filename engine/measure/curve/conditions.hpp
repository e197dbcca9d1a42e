#pragma once

#include "engine/measure/curve/power_curve.hpp"
#include "engine/measure/records/bins.hpp"

namespace spinwind::measure {

/// The signals that are averaged by wind speed and by direction, where the campaign has them.
inline constexpr std::array<const char*, 7> condition_signals{
    "turbulence_intensity", "yaw", "inclination", "shear", "density", "rotor_speed", "pitch"};

struct ConditionBin {
    double records = 0;
    Moments speed;
    DirectionMean direction, yaw;
    std::array<Moments, condition_signals.size()> signals;

    void merge(const ConditionBin& other);
    /// NaN if there is no value.
    [[nodiscard]] double mean(std::string_view signal) const;
};

struct Conditions {
    std::string speed_signal;  ///< The best wind speed that the campaign has; empty if it has none.
    ConditionBin all;
    SpeedBins<ConditionBin> by_speed{1};
    std::array<ConditionBin, direction_bins> by_direction;
};

[[nodiscard]] Conditions describe_conditions(const Records& records, const Selection& selection);

/// The energy that yaw misalignment costs if the turbine gives the curve's power at U·cos γ (Højstrup's
/// model).
struct YawLoss {
    double from_mean = 0, by_record = 0;  ///< Shares of the records' energy.
    std::vector<double> annual_shares;    ///< From the mean, for each distribution of wind.
};

[[nodiscard]] YawLoss yaw_loss(const CurveInputs& inputs, const PowerCurve& curve, double mean_yaw);

}  // namespace spinwind::measure
