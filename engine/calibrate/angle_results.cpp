#include "engine/calibrate/angle_results.hpp"

#include <fmt/format.h>

#include <numeric>

#include "engine/core/words.hpp"
#include "engine/run/output_folder.hpp"

namespace spinwind {
namespace {

constexpr const char* angle_kind = "angle calibration";

/// Without the last bits that the way through radians changes.
double written_degrees(double angle) {
    return std::round(1e9 * degrees(angle)) / 1e9;
}

void add_angle_attributes(const AngleCalibration& result, const AngleSettings& settings,
                          const SampleTable& samples, Dataset& dataset) {
    constexpr std::array options{"wsr", "ggref", "tantan"};
    constexpr std::array methods{"the wind speed response", "GGref", "TanTan"};
    const auto method = static_cast<std::size_t>(settings.method);
    const std::filesystem::path file = samples.reader().where().source;
    const auto [k1, k_alpha, tilt] = settings.measured_with;
    dataset.attributes = result_attributes(
        angle_kind, "Angle calibration from " + printable(file.filename().string()),
        {{std::filesystem::absolute(file).lexically_normal().string(), samples.reader().checksum()}});
    dataset.attributes["method"] = methods[method];
    dataset.attributes["command"] = fmt::format(
        "spinwind calibrate angle FILE --method {} --k1 {} --k-alpha {} --tilt {} --span {} --rate {} -o DIR",
        options[method], k1, k_alpha, written_degrees(tilt), written_degrees(result.fit.span), settings.rate);
}

void add_angle_variables(const AngleCalibration& result, double k_alpha, Dataset& dataset) {
    const auto add = [&dataset](const char* name, const char* units, const char* description, double value) {
        dataset.add({name, {}, units, description, std::vector{value}});
    };
    const SpeedResponse& response = result.response;
    add("f_alpha", "1", "factor on the k_alpha that the box was set to", result.fit.f_alpha);
    add("k_alpha", "1", "calibrated k_alpha", k_alpha * result.fit.f_alpha);
    add("quality_score", "m s-1", "slope of the RMSE just below F_alpha", result.fit.quality_score);
    add("span", "degree", "span of the fit, to each side", written_degrees(result.fit.span));
    add("wind_speed", "m s-1", "mean calibrated wind speed within 30 degrees", result.wind_speed);
    add("turbulence_intensity", "1", "turbulence intensity within 30 degrees", result.turbulence_intensity);
    add("rmse_before", "m s-1", "scatter of the wind speed within the span, as measured",
        response.rmse_before);
    add("rmse_after", "m s-1", "the same, calibrated", response.rmse_after);

    std::vector<std::int64_t> samples(response.yaw.size());
    std::iota(samples.begin(), samples.end(), 0);
    dataset.add_axis("sample", "1", "place among the samples used", samples);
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
    if (!result.warnings.empty()) dataset.add_axis("warning", "", "warning of the run", result.warnings);
}

}  // namespace

OutputPlan plan_angle_results(const std::filesystem::path& folder, const SampleTable& samples,
                              ReportMaker make_report) {
    return plan_results(folder, {angle_kind, {}}, {samples.reader().where().source}, make_report);
}

void write_angle_results(const AngleCalibration& result, const AngleSettings& settings,
                         const SampleTable& samples, const OutputFolder& folder, ReportMaker make_report) {
    ResultTables tables;
    add_angle_attributes(result, settings, samples, tables.dataset);
    add_angle_variables(result, settings.measured_with.k_alpha, tables.dataset);
    write_results(std::move(tables), folder, make_report);
}

}  // namespace spinwind
