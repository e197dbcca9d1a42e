#include <fmt/format.h>

#include <cmath>

#include "engine/calibrate/calibrate.hpp"
#include "engine/core/angle.hpp"
#include "engine/core/gather.hpp"
#include "engine/validate/check.hpp"

namespace spinwind::validate {
namespace {

constexpr Tolerance exact_factor = relative(1e-9);

ComparedValues zero_wind_delays(Context& context) {
    const double of_sound = 0.2 / (20.05 * std::sqrt(288.15));
    const Numbers with_wind{11e-6, 12e-6, 13e-6};
    const Numbers against_wind{11.2e-6, 11.9e-6, 13.1e-6};
    const auto times = [of_sound](double delay) {
        return Numbers{of_sound + delay - 3e-9, of_sound + delay + 1e-9, of_sound + delay + 2e-9};
    };
    std::vector<Columns::InMemory> columns;
    for (std::size_t i = 0; i < 3; ++i) {
        columns.push_back({fmt::format("t{}_to_s", i + 1), times(with_wind[i])});
        columns.push_back({fmt::format("t{}_from_s", i + 1), times(against_wind[i])});
    }
    const Dataset results = calibrate_zero_wind(yaml_settings("{path_length_m: 0.2, temperature_c: 15}"),
                                                Columns::in_memory("covered", columns), context.monitor);
    ComparedValues compared;
    compared.add("delay_to", results.numbers("delay_to"), with_wind, relative(1e-9, "s"));
    compared.add("delay_from", results.numbers("delay_from"), against_wind, relative(1e-9, "s"));
    return compared;
}

ComparedValues tunnel_line(Context& context) {
    constexpr double slope = 1.2;
    constexpr double offset = 0.1;
    constexpr double residual = 0.01;
    const Numbers measured = even_steps(3, 1, 12);
    // Residuals with the signs + − − + have no mean and no trend, so they leave the line as it is.
    const Numbers tunnel = gather(indices(measured.size()), [&measured](std::size_t i) {
        return slope * measured[i] + offset + (i % 4 == 0 || i % 4 == 3 ? residual : -residual);
    });
    const Dataset results = calibrate_tunnel(
        yaml_settings("path_angle_deg: 34"),
        Columns::in_memory("tunnel", {{"measured_m_s", measured}, {"tunnel_m_s", tunnel}}), context.monitor);
    const double scatter = residual * std::sqrt(12.0 / 10);
    constexpr double squares_about_mean = 12 * (12 * 12 - 1) / 12.0;
    ComparedValues compared;
    compared.add("slope", results.number("slope"), slope, exact_factor);
    compared.add("offset", results.number("offset"), offset, relative(1e-9, "m/s"));
    compared.add("box_slope", results.number("box_slope"), slope * std::cos(radians(34)), exact_factor);
    compared.add("box_offset", results.number("box_offset"), offset * std::cos(radians(34)),
                 relative(1e-9, "m/s"));
    compared.add("slope_error", results.number("slope_error"), scatter / std::sqrt(squares_about_mean),
                 relative(1e-7));
    return compared;
}

ComparedValues lateral_formula(Context& context) {
    const Numbers angles = even_steps(-70, 5, 29);
    const Numbers deviations = gather(
        angles, [](double angle) { return 0.03 * std::pow(std::abs(std::sin(1.7 * radians(angle))), 3.3); });
    const Dataset results = calibrate_lateral(
        Settings::from("the check"),
        Columns::in_memory("response", {{"angle_deg", angles}, {"deviation", deviations}}), context.monitor);
    ComparedValues compared;
    compared.add("amplitude", results.number("amplitude"), 0.03, relative(1e-6));
    compared.add("factor", results.number("factor"), 1.7, relative(1e-6));
    compared.add("power", results.number("power"), 3.3, relative(1e-6));
    return compared;
}

ComparedValues internal_factors(Context& context) {
    // Each set of factors has the mean 1.
    const Numbers of_mean{1.03, 0.99, 0.98};
    const Numbers of_amplitude{0.95, 1.01, 1.04};
    const Numbers azimuths = even_steps(0, 9, 801);
    std::vector<Columns::InMemory> columns{
        {"azimuth_deg", gather(azimuths, [](double azimuth) { return std::fmod(azimuth, 360); })}};
    for (std::size_t i = 0; i < 3; ++i) {
        const auto path_speed = [&](double azimuth) {
            return 5.4 * of_mean[i] +
                   1.1 * of_amplitude[i] * std::cos(radians(azimuth + 120 * static_cast<double>(i)));
        };
        columns.push_back({fmt::format("v{}_m_s", i + 1), gather(azimuths, path_speed)});
    }
    const Dataset results = calibrate_internal(Settings::from("the check"),
                                               Columns::in_memory("samples", columns), context.monitor);
    ComparedValues compared;
    compared.add("F1x", results.numbers("f1"), of_mean, exact_factor);
    compared.add("F2x", results.numbers("f2"), of_amplitude, exact_factor);
    return compared;
}

/// A box whose k_alpha is too low by `factor` reads the wind across the shaft too high by that factor.
Columns yawing_test_samples(double factor, double tilt) {
    Numbers speeds;
    Numbers yaws;
    Numbers inclinations;
    Numbers nacelle;
    for (const double phase : even_steps(0, 2 * pi / 200, 800)) {
        const double yaw = radians(70) * std::sin(phase);
        const double along_shaft = 8 * std::cos(yaw) * std::cos(tilt);
        const double above_shaft = factor * 8 * std::cos(yaw) * std::sin(tilt);
        const double x = along_shaft * std::cos(tilt) + above_shaft * std::sin(tilt);
        const double y = factor * 8 * std::sin(yaw);
        const double z = above_shaft * std::cos(tilt) - along_shaft * std::sin(tilt);
        speeds.push_back(std::hypot(x, y));
        yaws.push_back(degrees(std::atan2(y, x)));
        inclinations.push_back(degrees(std::atan2(z, speeds.back())));
        nacelle.push_back(200 - degrees(yaw));
    }
    return Columns::in_memory("yawing test", {{"u_hor_m_s", speeds},
                                              {"yaw_deg", yaws},
                                              {"inclination_deg", inclinations},
                                              {"nacelle_deg", nacelle}});
}

ComparedValues angle_factor(Context& context) {
    constexpr double factor = 1.3;
    const Columns samples = yawing_test_samples(factor, radians(5));
    ComparedValues compared;
    for (const std::string method : {"wsr", "wsr-unbiased", "ggref", "tantan"}) {
        const Dataset results =
            calibrate_angle(yaml_settings("{tilt_deg: 5, k_alpha: 1.1, rate_hz: 1, method: " + method + "}"),
                            samples, context.monitor);
        compared.add("k_alpha by " + method, results.number("k_alpha"), 1.1 * factor, relative(1e-5));
    }
    return compared;
}

ComparedValues speed_factor(Context& context) {
    // The rotor's induction lowers the ratio in the first three records, which must be left out.
    const Numbers reference{6, 9, 12, 16, 18, 20, 22};
    const Numbers ratios{0.55, 0.55, 0.56, 0.59, 0.61, 0.61, 0.59};
    const Numbers spinner =
        gather(indices(ratios.size()), [&](std::size_t i) { return ratios[i] * reference[i]; });
    const Dataset results =
        calibrate_speed(yaml_settings("k1: 1.1"),
                        Columns::in_memory("records", {{"reference_m_s", reference}, {"u_hor_m_s", spinner}}),
                        context.monitor);
    ComparedValues compared;
    compared.add("k1", results.number("k1"), 1.1 * 0.6, exact_factor);
    compared.add("standard_error", results.number("standard_error"), 0.01 / std::sqrt(3.0), exact_factor);
    return compared;
}

}  // namespace

std::vector<Check> calibration_checks() {
    constexpr const char* of_search = "It allows for the point at which the numerical search stops.";
    return {
        {"calibration", "Zero-wind calibration",
         "Six delays are found from simulated times of flight in still air.",
         "Closed form: each time is the path length over the speed of sound, plus a known delay",
         only_rounding, zero_wind_delays},
        {"calibration", "Wind tunnel calibration",
         "The line, its constants for the box and the standard error of its slope are found from twelve "
         "simulated points.",
         "Closed form: least squares for points whose residuals have no mean and no trend", only_rounding,
         tunnel_line},
        {"calibration", "Fit of the lateral response",
         "The amplitude, the factor and the power are fitted to a simulated table of 29 angles.",
         "Closed form: the table is 0.03·|sin(1.7·α)|^3.3", of_search, lateral_formula},
        {"calibration", "Internal calibration",
         "The factors F1x and F2x of the three sensors are found from 20 simulated revolutions.",
         "Closed form: each path speed is a known mean plus a cosine of known amplitude", only_rounding,
         internal_factors},
        {"calibration", "Angle calibration",
         "kα is found from a simulated yawing test in steady wind, with a tilt of 5°. The methods are wsr, "
         "wsr-unbiased, ggref and tantan.",
         "Closed form: the box reads the wind across the shaft too high by Fα = 1.3", of_search,
         angle_factor},
        {"calibration", "Speed calibration",
         "k1 and the standard error of F1 are found from seven simulated records, of which four are in high "
         "wind.",
         "Closed form: the four ratios are 0.6 ± 0.01", only_rounding, speed_factor}};
}

}  // namespace spinwind::validate
