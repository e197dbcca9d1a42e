#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/calibrate/calibrate.hpp"
#include "engine/calibrate/calibration_keys.hpp"
#include "engine/calibrate/sample_table.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/line_fit.hpp"
#include "engine/spinner/sensor.hpp"
#include "engine/spinner/sonic.hpp"

namespace spinwind {
namespace {

struct TunnelPoint {
    double tunnel, measured, u;
};

void add_speed_line(const std::string& name, const std::string& description, SpeedLine line,
                    Dataset& dataset) {
    dataset.add_number(name + "slope", "1", "slope of " + description, line.slope);
    dataset.add_number(name + "offset", "m s-1", "offset of " + description, line.offset);
}

void warn_of_weak_points(const std::vector<TunnelPoint>& points, const LineFit& fit,
                         const SampleTable& table) {
    const auto [slowest, fastest] = std::ranges::minmax(points, {}, &TunnelPoint::tunnel);
    if (points.size() < 8 || slowest.tunnel > 4.5 || fastest.tunnel < 15.5)
        table.warn(
            "the points do not cover 4 to 16 m/s in eight or more steps. Measure at more wind speeds.");
    if (fit.correlation() < 0.99995)
        table.warn(fmt::format(
            "the correlation between the two speeds is only {:.6f}. Check the residuals for outliers.",
            fit.correlation()));
    if (!table.has(SampleTable::u_tunnel))
        table.warn(
            "there is no column u_tunnel_m_s, so the uncertainties do not include that of the tunnel's "
            "speed.");
}

Dataset tunnel_results(const Setting& root, SampleTable& table) {
    const double path_angle = radians(root["path_angle_deg"].number());
    const double u_path_angle = radians(root["u_path_angle_deg"].number());
    table.require({SampleTable::tunnel, SampleTable::measured});
    const bool has_uncertainty = table.has(SampleTable::u_tunnel);
    LineFit fit;
    LineFit uncertainties;
    std::vector<TunnelPoint> points;
    while (table.next_row()) {
        const TunnelPoint point{table.number(SampleTable::tunnel), table.number(SampleTable::measured),
                                has_uncertainty ? table.number(SampleTable::u_tunnel) : 0};
        if (!table.is_whole({point.tunnel, point.measured, point.u})) continue;
        fit.add(point.measured, point.tunnel);
        uncertainties.add(point.tunnel, point.u);
        points.push_back(point);
    }
    if (points.size() < 3 || !(fit.slope() > 0))
        table.fail(
            "the calibration line needs three or more points, and the sensor's speed must rise with the "
            "tunnel's speed.");
    warn_of_weak_points(points, fit, table);

    Dataset dataset = table.start_results("wind tunnel calibration");
    const SpeedLine certificate{fit.slope(), fit.offset()};
    const SpeedLine box = certificate.along_path(path_angle);
    add_speed_line("", "the line from the sensor's speed to the tunnel's speed", certificate, dataset);
    add_speed_line("box_", "the line along the path", box, dataset);
    add_speed_line("normalised_", "the certificate for a path at 35 degrees",
                   {box.slope / std::cos(radians(35)), box.offset / std::cos(radians(35))}, dataset);
    dataset.add_number("path_angle", "degree", "angle of the path", root["path_angle_deg"].number());
    dataset.add_number("slope_error", "1", "standard error of the slope", fit.slope_error());
    dataset.add_number("offset_error", "m s-1", "standard error of the offset", fit.error_at(0));
    dataset.add_number("scatter", "m s-1", "standard deviation of the residuals", fit.scatter());
    dataset.add_number("correlation", "1", "correlation of the two speeds", fit.correlation());
    if (has_uncertainty) {
        // A scenario takes no negative offset or slope; raising one to zero errs on the safe side.
        add_speed_line("u_", "the tunnel's standard uncertainty",
                       {std::max(0.0, uncertainties.slope()), std::max(0.0, uncertainties.offset())},
                       dataset);
        dataset.add_number("u_path_angle", "degree", "standard uncertainty of the path's angle",
                           degrees(u_path_angle));
    }

    dataset.add_axis("point", "1", "index among the rows used", indices<std::int64_t>(points.size()));
    dataset.add(
        {"tunnel_speed", {"point"}, "m s-1", "speed of the tunnel", gather(points, &TunnelPoint::tunnel)});
    dataset.add({"residual",
                 {"point"},
                 "m s-1",
                 "speed of the tunnel minus the speed on the fitted line",
                 gather(points, [&](const TunnelPoint& point) {
                     return point.tunnel - certificate.calibrated(point.measured);
                 })});
    dataset.add({"u_path_speed",
                 {"point"},
                 "m s-1",
                 "standard uncertainty from the tunnel, the path angle and the fit",
                 gather(points, [&](const TunnelPoint& point) {
                     const TunnelUncertainty at_point{std::hypot(point.u, fit.error_at(point.measured)), 0,
                                                      u_path_angle};
                     return tunnel_uncertainty(at_point, path_angle, point.tunnel * std::cos(path_angle));
                 })});
    return dataset;
}

}  // namespace

Dataset calibrate_tunnel(Settings settings, const Columns& points, Monitor& monitor) {
    return compute_from_samples(settings, tunnel_keys(), points, monitor, tunnel_results);
}

}  // namespace spinwind
