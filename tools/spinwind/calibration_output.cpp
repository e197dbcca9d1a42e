#include "tools/spinwind/calibration_output.hpp"

#include <fmt/format.h>

#include "engine/core/words.hpp"
#include "tools/spinwind/json_text.hpp"

namespace spinwind {
namespace {

using Json = nlohmann::ordered_json;

struct Outcome {
    std::string lines;
    Json json;
    std::vector<std::string> warnings;
};

CalibrationText finished(Outcome outcome) {
    outcome.json["warnings"] = outcome.warnings;
    return {outcome.lines, json_text(outcome.json), outcome.warnings};
}

}  // namespace

CalibrationText text_of(const ZeroWindCalibration& result) {
    Outcome outcome{"calibration:\n  zero_wind:\n", {}, result.warnings};
    for (std::size_t i = 0; i < 3; ++i) {
        outcome.json["offset_m_s"].push_back(result.speeds[i].mean);
        outcome.json["standard_error_m_s"].push_back(result.speeds[i].standard_error());
        if (result.delays) {
            const auto [to, from] = (*result.delays)[i];
            outcome.json["to_s"].push_back(to);
            outcome.json["from_s"].push_back(from);
            outcome.lines += fmt::format("    - {{to_s: {:.6e}, from_s: {:.6e}}}\n", to, from);
        } else {
            outcome.lines += fmt::format("    - {{offset_m_s: {:.4f}}}\n", result.speeds[i].mean);
        }
    }
    return finished(outcome);
}

CalibrationText text_of(const TunnelCalibration& result, double path_angle_deg) {
    const auto line_json = [](SpeedLine line) {
        return Json{{"slope", line.slope}, {"offset_m_s", line.offset}};
    };
    const auto& fit = result.fit;
    Outcome outcome{"# tunnel, m/s   residual, m/s   u of the path speed, m/s\n",
                    line_json(result.certificate), result.warnings};
    outcome.json.update({{"path_angle_deg", path_angle_deg},
                         {"slope_error", fit.slope_error()},
                         {"offset_error_m_s", fit.error_at(0)},
                         {"residual_m_s", fit.scatter()},
                         {"correlation", fit.correlation()},
                         {"box", line_json(result.box)},
                         {"normalised_to_35_deg", line_json(result.normalised)}});
    for (const auto& [speed, residual, u] : result.points) {
        outcome.json["points"].push_back(
            {{"tunnel_m_s", speed}, {"residual_m_s", residual}, {"u_path_speed_m_s", u}});
        outcome.lines += fmt::format("# {:11.3f}{:16.4f}{:27.4f}\n", speed, residual, u);
    }
    outcome.lines += fmt::format(
        "# Standard errors: slope {:.5f}, offset {:.4f} m/s; correlation {:.6f}\n"
        "# To set in the box itself, instead: slope {:.5f}, offset {:.5f} m/s\n"
        "# Normalised to a path at 35°: slope {:.5f}, offset {:.5f} m/s\n",
        fit.slope_error(), fit.error_at(0), fit.correlation(), result.box.slope, result.box.offset,
        result.normalised.slope, result.normalised.offset);
    if (const auto& u = result.uncertainty) {
        outcome.json["uncertainty"] = {
            {"offset_m_s", u->offset}, {"slope", u->slope}, {"path_angle_deg", degrees(u->path_angle)}};
        outcome.lines += fmt::format(
            "# For a scenario: wind_tunnel: {{offset_m_s: {:.6f}, slope: {:.5f}, path_angle_deg: {:g}}}\n",
            u->offset, u->slope, degrees(u->path_angle));
    }
    outcome.lines += fmt::format(
        "calibration:\n  wind_tunnel:    # one line for each of the three sensors\n"
        "    - {{slope: {:.5f}, offset_m_s: {:.5f}, path_angle_deg: {:g}}}\n",
        result.certificate.slope, result.certificate.offset, path_angle_deg);
    return finished(outcome);
}

CalibrationText text_of(const InternalCalibration& result) {
    const auto& [f1, f2] = result.factors;
    std::string lines;
    if (!std::isnan(result.revolutions)) {
        lines = fmt::format("# {:.0f} revolutions; the ripple falls from {:.4f} to {:.4f} m/s\n",
                            result.revolutions, result.ripple_before, result.ripple_after);
    }
    if (!std::isnan(result.f2_error[0]))
        lines += fmt::format("# Standard errors of f1: {:.4f}; of f2: {:.4f}\n",
                             fmt::join(result.f1_error, ", "), fmt::join(result.f2_error, ", "));
    lines += fmt::format("calibration:\n  internal:\n    f1: [{:.5f}]\n    f2: [{:.5f}]\n",
                         fmt::join(f1, ", "), fmt::join(f2, ", "));
    return finished({lines,
                     {{"f1", f1},
                      {"f2", f2},
                      {"f1_standard_error", result.f1_error},
                      {"f2_standard_error", result.f2_error},
                      {"revolutions", result.revolutions},
                      {"ripple_before_m_s", result.ripple_before},
                      {"ripple_after_m_s", result.ripple_after}},
                     result.warnings});
}

CalibrationText text_of(const AngleCalibration& result, double k_alpha) {
    const SpanFit& fit = result.fit;
    Outcome outcome{"# span, °   F_alpha   quality score\n",
                    {{"f_alpha", fit.f_alpha},
                     {"k_alpha", k_alpha * fit.f_alpha},
                     {"quality_score", fit.quality_score},
                     {"span_deg", std::round(1e9 * degrees(fit.span)) / 1e9},
                     {"wind_speed_m_s", result.wind_speed},
                     {"turbulence_intensity", result.turbulence_intensity}},
                    result.warnings};
    for (const auto& [span, factor, quality, outer_seconds] : result.sweep) {
        outcome.json["sweep"].push_back({{"span_deg", std::round(degrees(span))},
                                         {"f_alpha", factor},
                                         {"quality_score", quality},
                                         {"outer_seconds", outer_seconds}});
        if (!std::isnan(factor))
            outcome.lines += fmt::format("# {:7.0f}{:10.3f}{:16.3f}\n", degrees(span), factor, quality);
    }
    outcome.lines += fmt::format(
        "# Within ±{:g}°: F_alpha {:.4f}, quality score {:.3f}, turbulence intensity {:.3f}\n"
        "calibration:\n  k_alpha: {:.4f}\n",
        degrees(fit.span), fit.f_alpha, fit.quality_score, result.turbulence_intensity,
        k_alpha * fit.f_alpha);
    return finished(outcome);
}

CalibrationText text_of(const InflowCalibration& result, double k_alpha) {
    Outcome outcome{fmt::format("calibration:\n  k_alpha: {:.4f}\n", result.k_alpha.mean),
                    {{"f_alpha", result.k_alpha.mean / k_alpha},
                     {"k_alpha", result.k_alpha.mean},
                     {"quality_score", nullptr},
                     {"k_alpha_scatter", result.k_alpha.standard_deviation()}},
                    result.warnings};
    if (result.k1.count > 0) {
        outcome.json["k1"] = result.k1.mean;
        outcome.lines += fmt::format("  k1: {:.4f}\n", result.k1.mean);
    }
    return finished(outcome);
}

CalibrationText text_of(const SpeedCalibration& result, double k1) {
    const Moments& f1 = result.f1;
    return finished(
        {fmt::format("# F1 {:.4f}, from {} {}\ncalibration:\n  k1: {:.4f}\n", f1.mean,
                     counted(static_cast<std::size_t>(f1.count), "record"),
                     result.from_stopped_rotor ? "with a stopped rotor" : "in high wind", k1 * f1.mean),
         {{"f1", f1.mean},
          {"k1", k1 * f1.mean},
          {"standard_error", f1.standard_error()},
          {"records", static_cast<std::size_t>(f1.count)},
          {"stopped_rotor", result.from_stopped_rotor}},
         result.warnings});
}

}  // namespace spinwind
