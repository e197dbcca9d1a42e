#pragma once

#include "engine/spinner/sensor.hpp"
#include "engine/spinner/wind.hpp"

/// The GUM budget of Demurtas, Pedersen and Wagner (2017, section 9), for steady wind and independent
/// sensors. Equation numbers are theirs.
namespace spinwind {

struct AnalyticInputs {
    SpinnerConstants constants;
    double path_angle;
    TunnelUncertainty tunnel;
    double u_k_alpha;   ///< As a fraction of k_alpha.
    double u_mounting;  ///< As a fraction of the wind speed.
};

/// Standard uncertainties, in m/s but for the angle.
struct AnalyticBudget {
    double path_speed;       ///< Eq. 12.
    double mean_path_speed;  ///< Eq. 24.
    double inflow_angle;     ///< Eq. 25.
    double speed;            ///< Eq. 26, with the right derivative by the inflow angle.
    double fitted_speed;     ///< Eq. 30.
    double between_tunnels;
    double mounting;
    double reference_turbine;  ///< Eq. 33.
    double second_turbine;     ///< Eq. 34.
};

/// `inflow_angle` lies between the wind and the shaft.
[[nodiscard]] AnalyticBudget analytic_budget(const AnalyticInputs& inputs, double wind_speed,
                                             double inflow_angle);

/// Eq. 30: their fit to the wind speed's uncertainty at an inflow angle of 6°.
[[nodiscard]] double fitted_uncertainty(double wind_speed);

/// For a path speed that is anywhere between those of two extreme positions (Eq. 20).
[[nodiscard]] double mounting_uncertainty(double one_path_speed, double other_path_speed);

/// The mean of the sphere's path speed at both ends and the middle of a path (Eq. 13–19), over the free
/// speed, for a sensor that sits `shift` metres towards the nacelle.
[[nodiscard]] double three_point_path_speed(const SensorGeometry& geometry, double shift);

}  // namespace spinwind
