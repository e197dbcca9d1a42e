#include <fmt/format.h>

#include <cmath>
#include <initializer_list>

#include "engine/core/words.hpp"
#include "engine/report/contents/table.hpp"
#include "engine/report/terminal/printout.hpp"

namespace spinwind::report {
namespace {

/// A key in JSON, and the variable that fills it.
using Members = std::initializer_list<std::pair<const char*, const char*>>;

Json numbers_json(const Dataset& results, Members members) {
    Json json;
    for (const auto& [key, variable] : members) json.add(key, results.number(variable));
    return json;
}

void add_lists(const Dataset& results, Members members, Json& json) {
    for (const auto& [key, variable] : members) json.add(key, Json::numbers(results.numbers(variable)));
}

Json rows_json(const Dataset& results, Members members) {
    Json::List rows(results.numbers(members.begin()->second).size());
    for (const auto& [key, variable] : members) {
        const auto values = results.numbers(variable);
        for (std::size_t row = 0; row < rows.size(); ++row) rows[row].add(key, values.at(row));
    }
    return {rows};
}

void add_pooled_tests(const Dataset& results, Printout& out) {
    Json tests = rows_json(results, {{"f_alpha", "test_f_alpha"},
                                     {"u_f_alpha", "test_u_f_alpha"},
                                     {"degrees_of_freedom", "test_degrees_of_freedom"},
                                     {"weight", "test_weight"},
                                     {"wind_speed_m_s", "test_wind_speed"},
                                     {"turbulence_intensity", "test_turbulence_intensity"}});
    out.text += "# F_alpha        u   weight   test\n";
    const auto& files = results.texts("test_file");
    for (std::size_t i = 0; i < files.size(); ++i) {
        std::get<Json::List>(tests.value).at(i).add("file", files[i]);
        out.text += fmt::format("# {:7.4f}{:9.4f}{:9.2f}   {}\n", results.numbers("test_f_alpha").at(i),
                                results.numbers("test_u_f_alpha").at(i), results.numbers("test_weight").at(i),
                                printable(files[i]));
    }
    out.json.add("scatter_f_alpha", results.number("scatter_f_alpha")).add("tests", tests);
    out.text += fmt::format(
        "# The scatter between the tests that their own uncertainties do not explain is {:.4f}.\n",
        results.number("scatter_f_alpha"));
}

void add_uncertainty_of_angle(const Dataset& results, Printout& out) {
    for (const char* name : {"u_f_alpha", "u_k_alpha", "degrees_of_freedom", "coverage_factor"})
        out.json.add(name, results.number(name));
    if (results.has("test")) add_pooled_tests(results, out);
    const double u = results.number("u_k_alpha");
    if (std::isnan(u)) return;
    const double k_alpha = results.number("k_alpha");
    const double half_width = results.number("coverage_factor") * u;
    out.text += fmt::format(
        "# k_alpha has a standard uncertainty of {:.4f}, or {:.2f} %, with {:.3g} degrees of freedom.\n"
        "# Its 95 % interval goes from {:.4f} to {:.4f}.\n{}",
        u, 100 * u / k_alpha, results.number("degrees_of_freedom"), k_alpha - half_width,
        k_alpha + half_width,
        results.has("test") ? ""
                            : "# This uncertainty covers turbulence only. Pool several tests to include the "
                              "differences between real tests.\n");
}

}  // namespace

Printout lateral_printout(const Dataset& results) {
    const auto value = [&results](const char* name) { return results.number(name); };
    Printout out{"#  m/s   angle, °   measured, %   fitted, %   residual, %\n",
                 numbers_json(results, {{"amplitude", "amplitude"},
                                        {"factor", "factor"},
                                        {"power", "power"},
                                        {"amplitude_error", "amplitude_error"},
                                        {"factor_error", "factor_error"},
                                        {"power_error", "power_error"},
                                        {"residual", "residual"},
                                        {"largest_residual", "largest_residual"}})};
    out.json.add("points", rows_json(results, {{"angle_deg", "point_angle"},
                                               {"wind_speed_m_s", "point_wind_speed"},
                                               {"deviation", "point_deviation"},
                                               {"fitted", "point_fitted"},
                                               {"residual", "point_residual"}}));
    const auto angles = results.numbers("point_angle");
    const auto speeds = results.numbers("point_wind_speed");
    const auto measured = results.numbers("point_deviation");
    const auto fitted = results.numbers("point_fitted");
    constexpr std::size_t most_rows = 160;
    const std::size_t step = (angles.size() - 1) / most_rows + 1;
    for (std::size_t i = 0; i < angles.size(); i += step)
        out.text += fmt::format("# {:>4}{:11.4g}{:14.3f}{:12.3f}{:>14}\n", fixed(speeds.at(i), 1).text,
                                angles[i], 100 * measured.at(i), 100 * fitted.at(i),
                                fixed(100 * (measured[i] - fitted[i]), 3).text);
    if (step > 1)
        out.text += fmt::format("# The table shows one row in {}. Use --json to get all rows.\n", step);
    if (results.has("wind_speed")) {
        out.json.add("wind_speeds", rows_json(results, {{"wind_speed_m_s", "wind_speed"},
                                                        {"amplitude", "speed_amplitude"},
                                                        {"residual", "speed_residual"}}));
        out.text += fmt::format("# At {} m/s the best amplitudes are {}.\n",
                                joined_numbers(results.numbers("wind_speed"), ", ", "{:.3g}"),
                                joined_numbers(results.numbers("speed_amplitude"), ", ", "{:.4f}"));
    }
    out.text += fmt::format(
        "# The residuals have a root mean square of {:.3f} %, and the largest is {:.3f} %.\n"
        "# Standard errors: amplitude {:.2g}, factor {:.2g}, power {:.2g}\n"
        "spinner:    # for a scenario\n  lateral_response: {{amplitude: {:.6f}, factor: {:.4f}, power: "
        "{:.4f}}}\n",
        100 * value("residual"), 100 * value("largest_residual"), value("amplitude_error"),
        value("factor_error"), value("power_error"), value("amplitude"), value("factor"), value("power"));
    return out;
}

Printout zero_wind_printout(const Dataset& results) {
    Printout out{"calibration:\n  zero_wind:\n"};
    add_lists(results, {{"offset_m_s", "offset"}, {"standard_error_m_s", "standard_error"}}, out.json);
    const bool has_delays = results.has("delay_to");
    if (has_delays) add_lists(results, {{"to_s", "delay_to"}, {"from_s", "delay_from"}}, out.json);
    for (std::size_t i = 0; i < 3; ++i) {
        out.text += has_delays
                        ? fmt::format("    - {{to_s: {:.6e}, from_s: {:.6e}}}\n",
                                      results.numbers("delay_to").at(i), results.numbers("delay_from").at(i))
                        : fmt::format("    - {{offset_m_s: {:.4f}}}\n", results.numbers("offset").at(i));
    }
    return out;
}

Printout tunnel_printout(const Dataset& results) {
    const auto value = [&results](const char* name) { return results.number(name); };
    Printout out{"# tunnel, m/s   residual, m/s   u of the path speed, m/s\n",
                 numbers_json(results, {{"slope", "slope"},
                                        {"offset_m_s", "offset"},
                                        {"path_angle_deg", "path_angle"},
                                        {"slope_error", "slope_error"},
                                        {"offset_error_m_s", "offset_error"},
                                        {"residual_m_s", "scatter"},
                                        {"correlation", "correlation"}})};
    out.json.add("box", numbers_json(results, {{"slope", "box_slope"}, {"offset_m_s", "box_offset"}}))
        .add("normalised_to_35_deg",
             numbers_json(results, {{"slope", "normalised_slope"}, {"offset_m_s", "normalised_offset"}}))
        .add("points", rows_json(results, {{"tunnel_m_s", "tunnel_speed"},
                                           {"residual_m_s", "residual"},
                                           {"u_path_speed_m_s", "u_path_speed"}}));
    const auto speeds = results.numbers("tunnel_speed");
    const auto residuals = results.numbers("residual");
    const auto u = results.numbers("u_path_speed");
    for (std::size_t i = 0; i < speeds.size(); ++i)
        out.text += fmt::format("# {:11.3f}{:16.4f}{:27.4f}\n", speeds[i], residuals.at(i), u.at(i));
    out.text += fmt::format(
        "# Standard errors: slope {:.5f}, offset {:.4f} m/s; correlation {:.6f}\n"
        "# If you enter the calibration in the box instead, use: slope {:.5f}, offset {:.5f} m/s\n"
        "# Normalised to a path at 35°: slope {:.5f}, offset {:.5f} m/s\n",
        value("slope_error"), value("offset_error"), value("correlation"), value("box_slope"),
        value("box_offset"), value("normalised_slope"), value("normalised_offset"));
    if (results.has("u_slope")) {
        out.json.add("uncertainty", numbers_json(results, {{"offset_m_s", "u_offset"},
                                                           {"slope", "u_slope"},
                                                           {"path_angle_deg", "u_path_angle"}}));
        out.text += fmt::format(
            "# For a scenario: wind_tunnel: {{offset_m_s: {:.6f}, slope: {:.5f}, path_angle_deg: {:g}}}\n",
            value("u_offset"), value("u_slope"), value("u_path_angle"));
    }
    out.text += fmt::format(
        "calibration:\n  wind_tunnel:    # one line for each of the three sensors\n"
        "    - {{slope: {:.5f}, offset_m_s: {:.5f}, path_angle_deg: {:g}}}\n",
        value("slope"), value("offset"), value("path_angle"));
    return out;
}

Printout internal_printout(const Dataset& results) {
    const auto listed = [&results](const char* name, int decimals) {
        return joined_numbers(results.numbers(name), ", ", fmt::format("{{:.{}f}}", decimals));
    };
    Printout out;
    if (const double revolutions = results.number("revolutions"); !std::isnan(revolutions)) {
        out.text = fmt::format(
            "# The rotor made {:.0f} revolutions. The factors change the once-per-revolution ripple from "
            "{:.4f} to {:.4f} m/s.\n",
            revolutions, results.number("ripple_before"), results.number("ripple_after"));
    }
    if (!std::isnan(results.number("f2_standard_error")))
        out.text += fmt::format("# Standard errors of f1: {}; of f2: {}\n", listed("f1_standard_error", 4),
                                listed("f2_standard_error", 4));
    out.text += fmt::format("calibration:\n  internal:\n    f1: [{}]\n    f2: [{}]\n", listed("f1", 5),
                            listed("f2", 5));
    for (const char* name : {"f1", "f2", "f1_standard_error", "f2_standard_error"})
        add_lists(results, {{name, name}}, out.json);
    out.json.add("revolutions", results.number("revolutions"))
        .add("ripple_before_m_s", results.number("ripple_before"))
        .add("ripple_after_m_s", results.number("ripple_after"));
    return out;
}

Printout angle_printout(const Dataset& results) {
    Printout out{"# span, °   F_alpha   quality score\n",
                 numbers_json(results, {{"f_alpha", "f_alpha"},
                                        {"k_alpha", "k_alpha"},
                                        {"quality_score", "quality_score"},
                                        {"span_deg", "span"},
                                        {"wind_speed_m_s", "wind_speed"},
                                        {"turbulence_intensity", "turbulence_intensity"}})};
    out.json.add("sweep", rows_json(results, {{"span_deg", "sweep_span"},
                                              {"f_alpha", "sweep_f_alpha"},
                                              {"quality_score", "sweep_quality_score"},
                                              {"outer_seconds", "sweep_outer_time"}}));
    const auto factors = results.numbers("sweep_f_alpha");
    for (std::size_t i = 0; i < factors.size(); ++i) {
        if (!std::isnan(factors[i]))
            out.text += fmt::format("# {:7.0f}{:10.3f}{:16.3f}\n", results.numbers("sweep_span").at(i),
                                    factors[i], results.numbers("sweep_quality_score").at(i));
    }
    out.text +=
        fmt::format("# Within ±{:g}°: F_alpha {:.4f}, quality score {:.3f}, turbulence intensity {:.3f}\n",
                    results.number("span"), results.number("f_alpha"), results.number("quality_score"),
                    results.number("turbulence_intensity"));
    if (results.has("u_f_alpha")) add_uncertainty_of_angle(results, out);
    out.text += fmt::format("calibration:\n  k_alpha: {:.4f}\n", results.number("k_alpha"));
    return out;
}

Printout inflow_printout(const Dataset& results) {
    Printout out{fmt::format("calibration:\n  k_alpha: {:.4f}\n", results.number("k_alpha")),
                 numbers_json(results, {{"f_alpha", "f_alpha"}, {"k_alpha", "k_alpha"}})};
    out.json.add("quality_score", Json{}).add("k_alpha_scatter", results.number("k_alpha_scatter"));
    if (results.has("k1")) {
        out.json.add("k1", results.number("k1"));
        out.text += fmt::format("  k1: {:.4f}\n", results.number("k1"));
    }
    return out;
}

Printout speed_printout(const Dataset& results) {
    const auto records = static_cast<std::uint64_t>(results.number("records"));
    const bool is_stopped = results.number("stopped_rotor") != 0;
    Printout out{fmt::format("# F1 {:.4f}, from {} {}\ncalibration:\n  k1: {:.4f}\n", results.number("f1"),
                             counted(records, "record"), is_stopped ? "with a stopped rotor" : "in high wind",
                             results.number("k1")),
                 numbers_json(results, {{"f1", "f1"}, {"k1", "k1"}, {"standard_error", "standard_error"}})};
    out.json.add("records", Json{records}).add("stopped_rotor", Json{is_stopped});
    return out;
}

}  // namespace spinwind::report
