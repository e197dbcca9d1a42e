#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include "engine/core/gather.hpp"
#include "engine/report/contents/campaign.hpp"
#include "engine/report/contents/contents.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::report {
namespace {

struct ShownSignal {
    const char *name, *title, *unit;
    int decimals;
    bool by_direction;

    [[nodiscard]] std::string label() const { return std::string(title) + unit; }
};

/// Pedersen and Gómez Arranz 2018, chapter 8 e).
constexpr std::array<ShownSignal, 5> shown_signals{
    {{"turbulence_intensity", "Turbulence intensity", "", 3, true},
     {"yaw", "Yaw misalignment", ", °", 1, true},
     {"inclination", "Flow inclination", ", °", 1, true},
     {"rotor_speed", "Rotor speed", ", rpm", 2, false},
     {"pitch", "Pitch angle", ", °", 1, false}}};

Plot scatter_plot(const Dataset& results, const RecordClouds& clouds, const ShownSignal& signal,
                  bool by_direction) {
    const auto speed = results.attribute_text("speed_signal");
    const std::string prefix = by_direction ? "by_direction_" : "by_speed_";
    auto dots = clouds(by_direction ? "direction" : speed,
                       signal.name == std::string("wind_speed") ? speed : signal.name);
    if (dots.y.empty()) return {};
    return {fmt::format("{} by wind {}", signal.title, by_direction ? "direction" : "speed"),
            "Each dot is a record that is used.",
            by_direction ? Axis{"Wind direction, °", Scale::direction}
                         : Axis{wind_speed_axis.label, Scale::from_zero},
            {signal.label()},
            {std::move(dots),
             {"bin means", Mark::points, Colour::vermilion,
              results.optional_numbers(prefix + (by_direction ? "direction" : "wind_speed")),
              results.optional_numbers(prefix + signal.name)}}};
}

void add_scatter_plots(const Dataset& results, const RecordClouds& clouds, Section& section) {
    std::vector<std::pair<ShownSignal, bool>> wanted{{{"wind_speed", "Wind speed", ", m/s", 2, true}, true}};
    for (const auto& signal : shown_signals) {
        wanted.emplace_back(signal, false);
        if (signal.by_direction) wanted.emplace_back(signal, true);
    }
    std::vector<Plot> plots(wanted.size());
    mann::parallel_for(plots.size(), [&](std::size_t i) {
        plots[i] = scatter_plot(results, clouds, wanted[i].first, wanted[i].second);
    });
    for (auto& plot : plots) section.add(std::move(plot));
}

void add_time_plots(const Dataset& results, const RecordClouds& clouds, Section& plots) {
    const bool has_time = !results.texts("start").at(0).empty();
    const Axis time_axis = has_time ? Axis{"Time, UTC", Scale::time} : Axis{"Time from the first record, s"};
    const auto times = results.numbers("record");
    std::vector<std::size_t> removed;
    std::ranges::set_difference(indices(times.size()), clouds.used, std::back_inserter(removed));
    const auto add = [&](std::string title, Axis axis, const std::string& signal) {
        if (!results.has("record_" + signal)) return;
        const auto values = optional_signal(results, "record_" + signal);
        plots.add(Plot{std::move(title),
                       "The plot shows all records that were read.",
                       time_axis,
                       std::move(axis),
                       {scatter("filtered out", Colour::orange, times, values, removed),
                        scatter("used", Colour::blue, times, values, clouds.used)}});
    };
    add("Wind speed through the campaign", {wind_speed_axis.label, Scale::from_zero},
        results.attribute_text("speed_signal"));
    add("The status signal",
        {"Status", results.has("status_label") ? Scale::names : Scale::linear,
         results.optional_texts("status_label")},
        "status");
}

std::vector<Table> condition_tables(const Dataset& results, const std::string& title,
                                    const std::string& prefix, TableColumn bins) {
    std::vector<TableColumn> columns{
        std::move(bins),
        {"Records", plain(results.optional_numbers(prefix + "records"))},
        {wind_speed_axis.label, fixed(results.optional_numbers(prefix + "wind_speed"), 2)}};
    for (const auto& signal : shown_signals)
        columns.push_back(
            {signal.label(), fixed(results.optional_numbers(prefix + signal.name), signal.decimals)});
    columns.push_back({"Air density, kg/m³", fixed(results.optional_numbers(prefix + "density"), 3)});
    return narrow_tables(title, columns);
}

}  // namespace

void add_conditions(const Dataset& results, const RecordClouds& clouds, Document& document) {
    if (const double yaw = results.number("mean_yaw"); !std::isnan(yaw)) {
        const double loss = results.number("yaw_loss_from_mean");
        document.answer.paragraphs.push_back(fmt::format(
            "The mean yaw misalignment is {}°.{}", fixed(yaw, 1).text,
            std::isnan(loss)
                ? ""
                : fmt::format(" This mean misalignment costs {:.2f} % of the energy in the records. With "
                              "each record's own misalignment, the loss is {:.2f} %.",
                              loss, results.number("yaw_loss_by_record"))));
    }
    add_scatter_plots(results, clouds, document.plots);
    add_time_plots(results, clouds, document.plots);
    document.tables.add(condition_tables(results, "Mean conditions by wind speed", "by_speed_",
                                         {"Bin, m/s", plain(results.optional_numbers("speed_bin"))}));
    document.tables.add(condition_tables(results, "Mean conditions by wind direction", "by_direction_",
                                         {"Bin, °", plain(results.optional_numbers("direction_bin"))}));
}

}  // namespace spinwind::report
