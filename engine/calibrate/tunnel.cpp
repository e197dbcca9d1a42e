#include "engine/calibrate/tunnel.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace spinwind {

TunnelCalibration calibrate_tunnel(SampleTable& table, double path_angle, double u_path_angle) {
    table.require({SampleTable::tunnel, SampleTable::measured});
    const bool has_uncertainty = table.has(SampleTable::u_tunnel);
    TunnelCalibration result{};
    LineFit uncertainties;
    std::vector<std::array<double, 3>> rows;
    while (table.next_row()) {
        const double tunnel = table.number(SampleTable::tunnel);
        const double measured = table.number(SampleTable::measured);
        const double u = has_uncertainty ? table.number(SampleTable::u_tunnel) : 0;
        if (!table.is_whole({tunnel, measured, u})) continue;
        result.fit.add(measured, tunnel);
        uncertainties.add(tunnel, u);
        rows.push_back({tunnel, measured, u});
    }
    if (rows.size() < 3 || !(result.fit.slope() > 0))
        table.fail("a line needs three or more points, in which the sensor's speed rises with the tunnel's.");
    result.certificate = {result.fit.slope(), result.fit.offset()};
    result.box = result.certificate.along_path(path_angle);
    result.normalised = {result.box.slope / std::cos(radians(35)), result.box.offset / std::cos(radians(35))};
    if (has_uncertainty) {
        // A scenario takes no negative offset or slope; raising one to zero errs on the safe side.
        result.uncertainty = {std::max(0.0, uncertainties.offset()), std::max(0.0, uncertainties.slope()),
                              u_path_angle};
    }
    for (const auto& [tunnel, measured, u] : rows) {
        const TunnelUncertainty at_point{std::hypot(u, result.fit.error_at(measured)), 0, u_path_angle};
        result.points.push_back({tunnel, tunnel - result.certificate.calibrated(measured),
                                 tunnel_uncertainty(at_point, path_angle, tunnel * std::cos(path_angle))});
    }

    auto& warnings = result.warnings = table.left_out();
    const auto [slowest, fastest] = std::ranges::minmax(rows);
    if (rows.size() < 8 || slowest[0] > 4.5 || fastest[0] < 15.5)
        warnings.emplace_back("the points do not cover 4 to 16 m/s in eight or more steps.");
    if (result.fit.correlation() < 0.99995)
        warnings.push_back(
            fmt::format("the correlation is only {:.6f}. Look at the residuals.", result.fit.correlation()));
    if (!has_uncertainty)
        warnings.emplace_back("without a column u_tunnel_m_s the uncertainties lack the tunnel's own.");
    return result;
}

}  // namespace spinwind
