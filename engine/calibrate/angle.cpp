#include <fmt/format.h>

#include <cmath>

#include "engine/calibrate/calibrate.hpp"
#include "engine/calibrate/calibration_keys.hpp"
#include "engine/calibrate/inflow.hpp"
#include "engine/calibrate/yawing_test.hpp"
#include "engine/core/gather.hpp"

namespace spinwind {
namespace {

/// Without the last bits that the way through radians changes.
double written_degrees(double angle) {
    return std::round(1e9 * degrees(angle)) / 1e9;
}

void add_angle_variables(const AngleCalibration& result, double k_alpha, Dataset& dataset) {
    const SpeedResponse& response = result.response;
    dataset.add_number("f_alpha", "1", "factor on the k_alpha that the box was set to", result.fit.f_alpha);
    dataset.add_number("k_alpha", "1", "calibrated k_alpha", k_alpha * result.fit.f_alpha);
    dataset.add_number("quality_score", "m s-1", "slope of the RMSE just below F_alpha",
                       result.fit.quality_score);
    dataset.add_number("span", "degree", "span of the fit, to each side", written_degrees(result.fit.span));
    dataset.add_number("wind_speed", "m s-1", "mean calibrated wind speed within 30 degrees",
                       result.wind_speed);
    dataset.add_number("turbulence_intensity", "1", "turbulence intensity within 30 degrees",
                       result.turbulence_intensity);
    dataset.add_number("rmse_before", "m s-1", "scatter of the wind speed within the span, as measured",
                       response.rmse_before);
    dataset.add_number("rmse_after", "m s-1", "the same, calibrated", response.rmse_after);

    dataset.add_axis("sample", "1", "place among the samples used",
                     indices<std::int64_t>(response.yaw.size()));
    dataset.add({"yaw",
                 {"sample"},
                 "degree",
                 "yaw misalignment, as well as it is known",
                 gather(response.yaw, [](double yaw) { return degrees(yaw); })});
    dataset.add({"speed_before", {"sample"}, "m s-1", "horizontal wind speed as measured", response.before});
    dataset.add({"speed_after", {"sample"}, "m s-1", "horizontal wind speed, calibrated", response.after});
    dataset.add_axis("factor", "1", "trial value of F_alpha", response.rmse.x);
    dataset.add(
        {"factor_rmse", {"factor"}, "m s-1", "scatter of the wind speed within the span", response.rmse.y});
    dataset.add_axis("sweep_span", "degree", "span to each side",
                     gather(result.sweep, [](const SpanFit& fit) { return written_degrees(fit.span); }));
    dataset.add({"sweep_f_alpha",
                 {"sweep_span"},
                 "1",
                 "F_alpha within that span",
                 gather(result.sweep, &SpanFit::f_alpha)});
    dataset.add({"sweep_quality_score",
                 {"sweep_span"},
                 "m s-1",
                 "its quality score",
                 gather(result.sweep, &SpanFit::quality_score)});
    dataset.add({"sweep_outer_time",
                 {"sweep_span"},
                 "s",
                 "time in the span's outermost 5 degrees",
                 gather(result.sweep, &SpanFit::outer_seconds)});
}

Dataset angle_results(const Setting& root, SampleTable& table) {
    const auto method = root["method"];
    if (method.word() == "inflow") return inflow_results(root, table);
    if (!root.has("tilt_deg")) throw InputError("a yawing test needs --tilt, as it was set in the box.");
    const AngleSettings settings{
        static_cast<AngleMethod>(method.choice()),
        {root["k1"].number(), root["k_alpha"].number(), radians(root["tilt_deg"].number())},
        radians(root.value_or("span_deg", method.word() == "wsr" ? "60" : "45").number()),
        root["rate_hz"].number()};
    const AngleCalibration result = fit_yawing_test(table, settings);

    constexpr std::array method_names{"the wind speed response", "GGref", "TanTan"};
    const auto [k1, k_alpha, tilt] = settings.measured_with;
    Dataset dataset = table.start_results("angle calibration");
    dataset.attributes["method"] = method_names.at(method.choice());
    dataset.attributes["command"] = fmt::format(
        "spinwind calibrate angle FILE --method {} --k1 {} --k-alpha {} --tilt {} --span {} --rate {} -o DIR",
        method.word(), k1, k_alpha, written_degrees(tilt), written_degrees(result.fit.span), settings.rate);
    add_angle_variables(result, k_alpha, dataset);
    return dataset;
}

}  // namespace

Dataset calibrate_angle(Settings settings, const Columns& samples, Monitor& monitor) {
    return compute_from_samples(settings, angle_keys(), samples, monitor, angle_results);
}

}  // namespace spinwind
