#include <fmt/format.h>

#include "engine/report/contents/simulation.hpp"
#include "engine/run/result_tables.hpp"

namespace spinwind::report {
namespace {

std::string index_words(const Stored& results, std::size_t place) {
    return fmt::format("{:.3f} {}{}", results("class_index").at(place), results.texts("class").at(place),
                       results("class_partial").at(place) != 0 ? " (partial)" : "");
}

Plot envelope_plot(const Stored& results, const Scenario& scenario, std::size_t place) {
    const auto deviations = results("deviation", place);
    const auto speeds = gather(places(deviations.size()), [&](std::size_t row) {
        return scenario.wind_speeds.at(row / scenario.levels.count());
    });
    const double index = results("class_index").at(place);
    const auto [begin, end, partial] = class_speeds(scenario.wind_speeds);
    const double margin = end - begin > 1 ? 0 : 0.5;
    const std::vector ends{scenario.wind_speeds[begin] - margin, scenario.wind_speeds[end - 1] + margin};
    const auto limits = gather(ends, [index](double speed) { return index * unit_envelope(speed); });
    const auto worst =
        std::ranges::max(places(deviations.size()), {}, [&, first = begin, last = end](std::size_t row) {
            const std::size_t speed = row / scenario.levels.count();
            return speed >= first && speed < last ? std::abs(deviations[row]) / unit_envelope(speeds[row])
                                                  : -1;
        });
    return {fmt::format("Deviations in class {}", scenario.classes[place].name),
            "Each dot is one operating condition. The envelope is the class index times 1 % of 5 m/s + U/2.",
            wind_speed_axis,
            {"Measured less true wind speed, m/s"},
            {{"envelope, " + index_words(results, place), Mark::band, Colour::sky, ends, limits,
              scaled(limits, -1), limits},
             scatter("conditions", Colour::black, speeds, deviations, places(speeds.size())),
             {"worst case", Mark::points, Colour::vermilion, {speeds.at(worst)}, {deviations[worst]}}}};
}

Plot worst_case_map(const Stored& results, const Scenario& scenario, std::size_t place) {
    const Levels levels = scenario.levels;
    const auto deviations = results("deviation", place);
    const auto names = [&](const char* variable, std::size_t count, std::size_t stride) {
        const auto angles = results(variable, place);
        return gather(places(count), [&](std::size_t level) {
            return fmt::format("{:g}", std::round(100 * angles.at(level * stride)) / 100 + 0.0);
        });
    };
    Plot plot{fmt::format("The worst case of class {} by inclination and yaw", scenario.classes[place].name),
              "The largest index over the class's wind speeds and turbulence intensities.",
              {"Yaw misalignment, °", Scale::names, names("yaw", levels.yaw, 1)},
              {"Flow inclination, °", Scale::names, names("inclination", levels.inclination, levels.yaw)},
              {},
              {"Class index", std::vector<double>(levels.inclination * levels.yaw)}};
    const auto used = class_speeds(scenario.wind_speeds);
    for (std::size_t row = used.begin * levels.count(); row < used.end * levels.count(); ++row) {
        double& cell = plot.map.values[row % plot.map.values.size()];
        cell = std::max(
            cell, std::abs(deviations.at(row)) / unit_envelope(scenario.wind_speeds[row / levels.count()]));
    }
    return plot;
}

Table class_table(const Stored& results, const Scenario& scenario) {
    std::string note =
        "The standard error is that of the simulation's realisations, and not an uncertainty of the "
        "instrument.";
    if (std::ranges::count(results("class_partial"), 1) > 0)
        note +=
            " Partial: the wind speeds do not cover 4 to 16 m/s in steps of at most 1 m/s, so the true index "
            "may be higher.";
    if (std::ranges::any_of(scenario.classes,
                            [](const auto& one) { return one.name == "C" || one.name == "D"; }))
        note += " C equals A and D equals B, as temperature drops out of a speed from times of flight.";
    if (scenario.realisations == 1) note += " With one realisation there is no standard error.";
    return table_of("Class indices and their worst cases",
                    {{"Class", words(results.texts("class"))},
                     {"Index", matched(results("class_index"), results("class_standard_error"))},
                     {"Standard error", uncertainty(results("class_standard_error"))},
                     {"Wind speed, m/s", plain(results("worst_wind_speed"))},
                     {"Turbulence intensity", fixed(results("worst_turbulence_intensity"), 3)},
                     {"Inclination, °", fixed(results("worst_inclination"), 1)},
                     {"Yaw, °", fixed(results("worst_yaw"), 1)},
                     {"Remark", flagged(results("class_partial"), "partial")}},
                    note);
}

Table class_ranges_table(const Scenario& scenario) {
    Table table{"The conditions that each class spans",
                {"Class", "Turbulence intensity", "Inclination, °", "Yaw, °"},
                {}};
    const auto angles = [](Range range) {
        return Cell{fmt::format("{:.4g} to {:.4g}", degrees(range.low), degrees(range.high))};
    };
    for (const auto& [name, ranges] : scenario.classes) {
        const auto [low, high] = ranges.turbulence_intensity;
        table.rows.push_back(
            {{name},
             {fmt::format(
                 "{:.4g} to {:.4g}{}", low, high,
                 ranges.turbulence_speed > 0 ? fmt::format(" + {:g} m/s / U", ranges.turbulence_speed) : "")},
             angles(ranges.inclination),
             angles(ranges.yaw)});
    }
    return table;
}

}  // namespace

void add_class_indices(const Stored& results, const Scenario& scenario, Document& document) {
    const auto classes = places(scenario.classes.size());
    document.answer.paragraphs.push_back(fmt::format(
        "Class index: {}.",
        fmt::join(gather(classes, [&](std::size_t place) { return index_words(results, place); }), ", ")));
    document.answer.add(class_table(results, scenario));
    for (const std::size_t place : classes) {
        if (std::ranges::count(std::span(scenario.classes).first(place), scenario.classes[place].ranges,
                               &OperatingClass::ranges) > 0)
            continue;
        document.plots.add(envelope_plot(results, scenario, place));
        document.plots.add(worst_case_map(results, scenario, place));
    }
    document.assumptions.add(class_ranges_table(scenario));
}

}  // namespace spinwind::report
