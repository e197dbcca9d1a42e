#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/simulation.hpp"
#include "engine/spinner/class_envelope.hpp"

namespace spinwind::report {
namespace {

/// The deviations of one class, each with its wind speed.
struct ClassDeviations {
    std::vector<double> values, speeds;
    std::vector<std::size_t> counted;  ///< The rows that the class index is taken over.

    ClassDeviations(const Dataset& results, std::size_t which) : values(results.slice("deviation", which)) {
        const auto wind_speeds = results.numbers("wind_speed");
        const auto is_counted = results.numbers("in_class_index");
        for (std::size_t row = 0; row < values.size(); ++row) {
            const std::size_t speed = row * wind_speeds.size() / values.size();
            speeds.push_back(wind_speeds.at(speed));
            if (is_counted.at(speed) != 0) counted.push_back(row);
        }
        if (counted.empty()) throw std::out_of_range("a class has no deviations");
    }

    [[nodiscard]] double index_at(std::size_t row) const {
        return std::abs(values[row]) / unit_envelope(speeds[row]);
    }
};

Plot envelope_plot(const Dataset& results, std::size_t which) {
    const ClassDeviations all(results, which);
    const auto& [deviations, speeds, rows] = all;
    const double index = results.numbers("class_index").at(which);
    const double margin = speeds[rows.front()] < speeds[rows.back()] ? 0 : 0.5;
    const std::vector ends{speeds[rows.front()] - margin, speeds[rows.back()] + margin};
    const auto limits = gather(ends, [index](double speed) { return index * unit_envelope(speed); });
    const std::size_t worst =
        std::ranges::max(rows, {}, [&all](std::size_t row) { return all.index_at(row); });
    return {fmt::format("Deviations in class {}", results.texts("class").at(which)),
            "Each dot is one operating condition. At the wind speed U, the envelope is the class index times "
            "1 % of (5 m/s + U/2).",
            wind_speed_axis,
            {"Measured minus true wind speed, m/s"},
            {{"envelope, " + index_words(results, which), Mark::band, Colour::sky, ends, limits,
              scaled(limits, -1), limits},
             scatter("conditions", Colour::black, speeds, deviations, indices(speeds.size())),
             {"worst case", Mark::points, Colour::vermilion, {speeds.at(worst)}, {deviations[worst]}}}};
}

Plot worst_case_map(const Dataset& results, std::size_t which) {
    const std::size_t inclinations = results.numbers("inclination_level").size();
    const std::size_t yaws = results.numbers("yaw_level").size();
    const auto names = [&](const char* variable, std::size_t count, std::size_t stride) {
        const auto angles = results.slice(variable, which);
        return gather(indices(count), [&](std::size_t level) {
            return fmt::format("{:g}", std::round(100 * angles.at(level * stride)) / 100 + 0.0);
        });
    };
    Plot plot{
        fmt::format("The worst case of class {} by inclination and yaw", results.texts("class").at(which)),
        "Each cell shows the largest index among the wind speeds and turbulence intensities of the class.",
        {"Yaw misalignment, °", Scale::names, names("yaw", yaws, 1)},
        {"Flow inclination, °", Scale::names, names("inclination", inclinations, yaws)},
        {},
        {"Class index", std::vector<double>(inclinations * yaws)}};
    const ClassDeviations deviations(results, which);
    for (const std::size_t row : deviations.counted) {
        double& cell = plot.map.values[row % plot.map.values.size()];
        cell = std::max(cell, deviations.index_at(row));
    }
    return plot;
}

Table class_table(const Dataset& results) {
    std::string note =
        "The standard error comes from the scatter between the simulated realisations. It is not an "
        "uncertainty of the instrument.";
    if (std::ranges::count(results.numbers("class_partial"), 1) > 0)
        note +=
            " An index is partial if the wind speeds do not cover 4 to 16 m/s in steps of at most 1 m/s. The "
            "true index may then be higher.";
    if (has_temperature_class(results))
        note +=
            " Class C equals class A, and class D equals class B, because a speed from times of flight does "
            "not depend on the temperature.";
    if (results.number("realisations") == 1) note += " With one realisation there is no standard error.";
    return table_of(
        "Class indices and their worst cases",
        {{"Class", words(results.texts("class"))},
         {"Index", matched(results.numbers("class_index"), results.numbers("class_standard_error"))},
         {"Standard error", uncertainty(results.numbers("class_standard_error"))},
         {"Wind speed, m/s", plain(results.numbers("worst_wind_speed"))},
         {"Turbulence intensity", fixed(results.numbers("worst_turbulence_intensity"), 3)},
         {"Inclination, °", fixed(results.numbers("worst_inclination"), 1)},
         {"Yaw, °", fixed(results.numbers("worst_yaw"), 1)},
         {"Remark", flagged(results.numbers("class_partial"), "partial")}},
        note);
}

std::array<double, 7> class_ranges(const Dataset& results, std::size_t which) {
    const auto of_class = [&](const std::string& name) { return results.numbers("class_" + name).at(which); };
    return {of_class("turbulence_intensity_low"),
            of_class("turbulence_intensity_high"),
            of_class("turbulence_speed"),
            of_class("inclination_low"),
            of_class("inclination_high"),
            of_class("yaw_low"),
            of_class("yaw_high")};
}

Table class_ranges_table(const Dataset& results) {
    Table table{"The conditions that each class spans",
                {"Class", "Turbulence intensity", "Inclination, °", "Yaw, °"},
                {}};
    const auto range = [](double low, double high) { return fmt::format("{:.4g} to {:.4g}", low, high); };
    const auto& names = results.texts("class");
    for (std::size_t which = 0; which < names.size(); ++which) {
        const auto [calmest, roughest, by_speed, down, up, left, right] = class_ranges(results, which);
        table.rows.push_back(
            {{names[which]},
             {range(calmest, roughest) + (by_speed > 0 ? fmt::format(" + {:g} m/s / U", by_speed) : "")},
             {range(down, up)},
             {range(left, right)}});
    }
    return table;
}

}  // namespace

std::string index_words(const Dataset& results, std::size_t which) {
    return fmt::format("{:.3f} {}{}", results.numbers("class_index").at(which),
                       results.texts("class").at(which),
                       results.numbers("class_partial").at(which) != 0 ? " (partial)" : "");
}

bool has_temperature_class(const Dataset& results) {
    return std::ranges::any_of(results.texts("class"),
                               [](const std::string& name) { return name == "C" || name == "D"; });
}

void add_class_indices(const Dataset& results, Document& document) {
    const auto classes = indices(results.texts("class").size());
    document.answer.paragraphs.push_back(fmt::format(
        "The simulated class index is {}.",
        joined(gather(classes, [&](std::size_t which) { return index_words(results, which); }), ", ")));
    document.answer.add(class_table(results));
    for (const std::size_t which : classes) {
        const auto is_alike = [&](std::size_t other) {
            return class_ranges(results, other) == class_ranges(results, which);
        };
        if (std::ranges::any_of(std::span(classes).first(which), is_alike)) continue;
        document.plots.add(envelope_plot(results, which));
        document.plots.add(worst_case_map(results, which));
    }
    document.assumptions.add(class_ranges_table(results));
}

}  // namespace spinwind::report
