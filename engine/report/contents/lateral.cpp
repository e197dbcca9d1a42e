#include <fmt/format.h>

#include "engine/core/gather.hpp"
#include "engine/report/contents/contents.hpp"

namespace spinwind::report {
namespace {

/// A variable of the points in per cent, with a colour for each wind speed.
std::vector<Trace> traces_by_speed(const Dataset& results, const std::string& variable) {
    constexpr std::size_t most_speeds = 7;
    const auto angles = results.numbers("point_angle");
    const auto values = scaled(results.numbers(variable), 100);
    const auto of_points = results.numbers("point_wind_speed");
    auto speeds = results.optional_numbers("wind_speed");
    if (speeds.size() > most_speeds) speeds.clear();
    std::vector<Trace> traces;
    for (std::size_t run = 0; run < std::max<std::size_t>(speeds.size(), 1); ++run) {
        auto rows = indices(angles.size());
        std::erase_if(rows,
                      [&](std::size_t row) { return !speeds.empty() && of_points.at(row) != speeds[run]; });
        traces.push_back(scatter(speeds.empty() ? "measured" : fmt::format("{:.3g} m/s", speeds[run]),
                                 static_cast<Colour>(run), angles, values, rows));
        if (rows.size() <= 200) traces.back().mark = Mark::points;
    }
    return traces;
}

}  // namespace

Document lateral_report(const Dataset& results) {
    Document document =
        start_document(results, "The lateral response of a sonic sensor, fitted to a wind tunnel's table",
                       {{{"Command"}, {"spinwind calibrate lateral FILE -o DIR"}}});
    document.answer.paragraphs = {fmt::format(
        "At the lateral angle α the sensor's gain is 1 + amplitude·|sin(factor·α)|^power. The residuals of "
        "that formula have a root mean square of {:.3f} % of the speed, and the largest is {:.3f} %.",
        100 * results.number("residual"), 100 * results.number("largest_residual"))};
    add_warning_paragraphs(results, document);
    Table numbers{
        "The formula, for spinner.lateral_response in a scenario", {"Key", "Value", "Standard error"}, {}};
    for (const std::string name : {"amplitude", "factor", "power"}) {
        const double error = results.number(name + "_error");
        numbers.rows.push_back({{name}, matched(results.number(name), error), uncertainty(error)});
    }
    document.answer.add(std::move(numbers));

    const Axis angle_axis{"Lateral angle, °"};
    Plot fit{"The lateral response",
             "On a turning rotor the lateral angle is negative. The formula is symmetric about 0°.",
             angle_axis, Axis("Deviation of the gain, %"), traces_by_speed(results, "point_deviation")};
    fit.traces.push_back({"formula", Mark::line, Colour::black, results.numbers("angle"),
                          scaled(results.numbers("fitted"), 100)});
    document.plots.add(std::move(fit));
    document.plots.add(Plot{"The residuals",
                            "Each residual is the measured value minus the fitted value. A pattern in the "
                            "residuals shows an effect that the formula cannot describe.",
                            angle_axis, Axis("Residual, %"), traces_by_speed(results, "point_residual")});

    if (results.has("wind_speed"))
        document.tables.add(
            table_of("By wind speed",
                     {{"Wind speed, m/s", fixed(results.numbers("wind_speed"), 2)},
                      {"Best amplitude", fixed(results.numbers("speed_amplitude"), 4)},
                      {"Residual, %", fixed(scaled(results.numbers("speed_residual"), 100), 3)}},
                     "The amplitudes are for the common factor and power. The residuals are those of the "
                     "common formula."));
    const auto percent = [&results](const char* name) {
        return fixed(scaled(results.numbers(name), 100), 3);
    };
    if (results.numbers("point").size() <= 500)
        document.tables.add(
            table_of("The points", {{"Angle, °", plain(results.numbers("point_angle"))},
                                    {"Wind speed, m/s", fixed(results.numbers("point_wind_speed"), 2)},
                                    {"Measured, %", percent("point_deviation")},
                                    {"Fitted, %", percent("point_fitted")},
                                    {"Residual, %", percent("point_residual")}}));
    document.assumptions.paragraphs = {
        "The formula is Eq. 28 of Pedersen and Gómez Arranz (2018). It is fitted by least squares, with the "
        "same weight for each row and for all wind speeds together. The standard errors assume that the "
        "residuals are independent."};
    return document;
}

}  // namespace spinwind::report
