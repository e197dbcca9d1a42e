#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/report/contents/contents.hpp"

namespace spinwind::report {
namespace {

Plot plot_of_rmse(const Dataset& results) {
    return Plot{
        "The scatter of the speed by F_alpha",
        results.has("u_f_alpha")
            ? "RMSE is the root mean square error. A sharp minimum means that the test determines F_alpha "
              "well. Turbulence moves the minimum to a higher F_alpha, so the unbiased method does not use "
              "the minimum."
            : "RMSE is the root mean square error. A sharp minimum means that the test determines F_alpha "
              "well. The method of the wind speed response uses the F_alpha at the minimum.",
        {"F_alpha"},
        {"RMSE of the wind speed, m/s", Scale::from_zero},
        {{"RMSE", Mark::line, Colour::blue, results.numbers("factor"), results.numbers("factor_rmse")},
         {"result",
          Mark::points,
          Colour::vermilion,
          {results.number("f_alpha")},
          {results.number("rmse_after")}}}};
}

Plot plot_of_tests(const Dataset& results) {
    const auto tests = results.numbers("test");
    const auto positions = gather(tests, [](double number) { return number - 1; });
    const std::vector<double> pooled(2, results.number("f_alpha"));
    Plot plot{"F_alpha of each test", "The bars and the band show one standard uncertainty to each side.",
              Axis("Test", Scale::names, gather(plain(tests), &Cell::text)), Axis("F_alpha")};
    const std::vector ends{-0.5, positions.back() + 0.5};
    plot.traces.push_back(with_errors({"", Mark::band, Colour::sky, ends, pooled},
                                      std::vector<double>(2, results.number("u_f_alpha"))));
    plot.traces.push_back({"pooled", Mark::line, Colour::blue, ends, pooled});
    plot.traces.push_back(
        with_errors({"test", Mark::points, Colour::vermilion, positions, results.numbers("test_f_alpha")},
                    results.numbers("test_u_f_alpha")));
    return plot;
}

void add_unbiased_method(const Dataset& results, Document& document) {
    const double k_alpha = results.number("k_alpha");
    if (const double u = results.number("u_k_alpha"); !std::isnan(u)) {
        const double factor = results.number("coverage_factor");
        document.answer.paragraphs.push_back(fmt::format(
            "Its standard uncertainty is {}, or {} %, with {:.3g} degrees of freedom. With the coverage "
            "factor {:.2f}, its 95 % interval goes from {} to {}.",
            uncertainty(u).text, uncertainty(100 * u / k_alpha).text, results.number("degrees_of_freedom"),
            factor, matched(k_alpha - factor * u, u).text, matched(k_alpha + factor * u, u).text));
    }
    auto& assumptions = document.assumptions.paragraphs;
    assumptions = {
        "The method is the wind speed response of Demurtas and Janssen (2016), in a form without its bias. "
        "F_alpha is chosen so that the logarithm of the wind speed is uncorrelated with the squared sine of "
        "the smoothed yaw misalignment. The method assumes that the rotor stands still, and that the mean "
        "wind keeps its direction. A slow change of the wind speed does little harm, as long as the turbine "
        "yaws all the time.",
        "The uncertainty of one test comes from the scatter between the passes of the nacelle through the "
        "wind direction. It covers only the effect of turbulence. Demurtas and Janssen found ±8.5 % between "
        "real tests with the rotor in different positions."};
    if (!results.has("test")) return;
    assumptions.push_back(
        fmt::format("The tests are pooled as a weighted mean (Paule and Mandel 1982). A scatter of {} in "
                    "F_alpha remains between the tests, which their own uncertainties do not explain. This "
                    "scatter is a part of the pooled uncertainty. The other figures are weighted means too. "
                    "In the plot of the speed, each test is calibrated with its own F_alpha.",
                    uncertainty(results.number("scatter_f_alpha")).text));
    const auto u = results.numbers("test_u_f_alpha");
    document.tables.add(table_of(
        "The tests", {{"Test", plain(results.numbers("test"))},
                      {"File", words(results.texts("test_file"))},
                      {"F_alpha", matched(results.numbers("test_f_alpha"), u)},
                      {"u", uncertainty(u)},
                      {"Degrees of freedom", plain(results.numbers("test_degrees_of_freedom"))},
                      {"Weight", fixed(results.numbers("test_weight"), 2)},
                      {"Wind speed, m/s", fixed(results.numbers("test_wind_speed"), 1)},
                      {"Turbulence intensity", fixed(results.numbers("test_turbulence_intensity"), 3)}}));
}

void add_angle_plots(const Dataset& results, Section& plots) {
    const auto yaw = results.numbers("yaw");
    const auto samples = indices(yaw.size());
    const double span = results.number("span");
    const auto spans = results.numbers("sweep_span");
    const Axis span_axis{"Span to each side, °"};
    plots.add(Plot{"The wind speed response",
                   fmt::format("With the right k_alpha the speed does not depend on the yaw misalignment. "
                               "The fit uses the samples within ±{:g}°.",
                               span),
                   {"Yaw misalignment, °"},
                   {"Horizontal wind speed, m/s"},
                   {scatter("before", Colour::orange, yaw, optional_signal(results, "speed_before"), samples),
                    scatter("after", Colour::blue, yaw, optional_signal(results, "speed_after"), samples)}});
    plots.add(results.has("test") ? plot_of_tests(results) : plot_of_rmse(results));
    const auto sweep = [&](std::string title, std::string caption, Axis axis, const std::string& name) {
        plots.add(Plot{std::move(title),
                       std::move(caption),
                       span_axis,
                       std::move(axis),
                       {{"sweep", Mark::linked_points, Colour::blue, spans, results.numbers("sweep_" + name)},
                        {"result", Mark::points, Colour::vermilion, {span}, {results.number(name)}}}});
    };
    sweep("F_alpha by span",
          "The span is the range of yaw angles that the fit uses. A span has no result if there are less "
          "than 30 s of samples in its outermost 5°.",
          {"F_alpha"}, "f_alpha");
    sweep("The quality score by span",
          "The quality score is the slope of the RMSE just below the resulting F_alpha.",
          {"Quality score, m/s", Scale::from_zero}, "quality_score");
}

}  // namespace

Document angle_report(const Dataset& results) {
    Document document =
        start_document(results, "Calibration of a spinner anemometer's k_alpha by yawing a stopped turbine",
                       {{{"Command"}, {results.attribute_text("command")}}});
    const auto row = [&results](const char* label, const char* name, int decimals) {
        return Cells{{label}, fixed(results.number(name), decimals)};
    };
    document.answer.paragraphs = {
        fmt::format("The calibrated k_alpha is {:.4f}. That is the value which the sensor box was set to, "
                    "times the correction factor F_alpha = {:.4f}.",
                    results.number("k_alpha"), results.number("f_alpha"))};
    document.answer.add(
        Table{"The calibration",
              {"Quantity", "Value"},
              {row("k_alpha", "k_alpha", 4), row("F_alpha", "f_alpha", 4),
               row("Quality score, m/s", "quality_score", 3), row("Span to each side, °", "span", 1),
               row("RMSE of the speed before, m/s", "rmse_before", 3),
               row("RMSE of the speed after, m/s", "rmse_after", 3),
               row("Mean wind speed within ±30°, m/s", "wind_speed", 2),
               row("Turbulence intensity within ±30°", "turbulence_intensity", 3)}});
    add_angle_plots(results, document.plots);
    document.tables.add(
        table_of("The sweep of the span",
                 {{"Span, °", plain(results.numbers("sweep_span"))},
                  {"F_alpha", fixed(results.numbers("sweep_f_alpha"), 4)},
                  {"Quality score, m/s", fixed(results.numbers("sweep_quality_score"), 3)},
                  {"Time in the outermost 5°, s", fixed(results.numbers("sweep_outer_time"), 0)}}));
    document.assumptions.paragraphs = {
        fmt::format("The method is {}, of Demurtas and Janssen (2016). It assumes that the rotor stands "
                    "still, and that the wind keeps its speed and direction.",
                    results.attribute_text("method")),
        "With this method, one test gives no uncertainty of k_alpha. Estimate the uncertainty from the "
        "scatter of repeated tests."};
    if (results.has("u_f_alpha")) add_unbiased_method(results, document);
    add_warning_paragraphs(results, document);
    return document;
}

}  // namespace spinwind::report
