#include <fmt/format.h>

#include <utility>

#include "engine/core/gather.hpp"
#include "engine/report/contents/contents.hpp"

namespace spinwind::report {
namespace {

void add_angle_plots(const Dataset& results, Section& plots) {
    const auto yaw = results.numbers("yaw");
    const auto samples = indices(yaw.size());
    const double factor = results.number("f_alpha");
    const double span = results.number("span");
    const auto spans = results.numbers("sweep_span");
    const Axis span_axis{"Span to each side, °"};
    plots.add(Plot{"The wind speed response",
                   fmt::format("With the right k_alpha the speed does not depend on the yaw misalignment. "
                               "The fit is within ±{:g}°.",
                               span),
                   {"Yaw misalignment, °"},
                   {"Horizontal wind speed, m/s"},
                   {scatter("before", Colour::orange, yaw, optional_signal(results, "speed_before"), samples),
                    scatter("after", Colour::blue, yaw, optional_signal(results, "speed_after"), samples)}});
    plots.add(Plot{
        "The scatter of the speed by F_alpha",
        "The deeper the valley, the better the test decides. The wind speed response takes its lowest point.",
        {"F_alpha"},
        {"RMSE of the wind speed, m/s", Scale::from_zero},
        {{"RMSE", Mark::line, Colour::blue, results.numbers("factor"), results.numbers("factor_rmse")},
         {"result", Mark::points, Colour::vermilion, {factor}, {results.number("rmse_after")}}}});
    const auto sweep = [&](std::string title, std::string caption, Axis axis, const std::string& name) {
        plots.add(Plot{std::move(title),
                       std::move(caption),
                       span_axis,
                       std::move(axis),
                       {{"sweep", Mark::linked_points, Colour::blue, spans, results.numbers("sweep_" + name)},
                        {"result", Mark::points, Colour::vermilion, {span}, {results.number(name)}}}});
    };
    sweep("F_alpha by span", "A span with under 30 s in its outermost 5° has no result.", {"F_alpha"},
          "f_alpha");
    sweep("The quality score by span", "The score is the RMSE's slope just below F_alpha.",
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
        fmt::format("k_alpha is {:.4f}: the value that the box was set to, times F_alpha = {:.4f}.",
                    results.number("k_alpha"), results.number("f_alpha"))};
    for (const auto& warning : results.optional_texts("warning"))
        document.answer.paragraphs.push_back("Warning: " + warning);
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
        fmt::format("The method is {}, of Demurtas and Janssen (2016). It takes the rotor to stand still, "
                    "and the wind to keep its speed and direction.",
                    results.attribute_text("method")),
        "One test gives no uncertainty of k_alpha. Take that from the scatter of repeated tests."};
    return document;
}

}  // namespace spinwind::report
