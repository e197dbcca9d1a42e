#pragma once

#include "engine/calibrate/sample_table.hpp"
#include "engine/core/line_fit.hpp"
#include "engine/spinner/sensor.hpp"
#include "engine/spinner/sonic.hpp"

namespace spinwind {

struct TunnelCalibration {
    LineFit fit;  ///< Of the tunnel's speed on the sensor's.
    SpeedLine certificate;
    SpeedLine box;         ///< Along the path (Pedersen and Gómez Arranz 2018, Eq. 20).
    SpeedLine normalised;  ///< The certificate that the same sensor would have with its path at 35°.
    /// A line through the tunnel's standard uncertainties, if the table has them.
    std::optional<TunnelUncertainty> uncertainty;

    struct Point {
        double tunnel_speed, residual;
        double u_path_speed;  ///< From the tunnel, the path angle and the fit.
    };
    std::vector<Point> points;
    std::vector<std::string> warnings;
};

/// From one sensor's mean speeds in a wind tunnel. Throws InputError.
[[nodiscard]] TunnelCalibration calibrate_tunnel(SampleTable& table, double path_angle, double u_path_angle);

}  // namespace spinwind
