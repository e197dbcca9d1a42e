#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/sweep.hpp"

namespace spinwind::report {
namespace {

constexpr std::size_t most_sweep_lines = 8;  // each has its own colour

/// The x axis of a swept key, and where each variant lies on it.
struct KeyAxis {
    Axis axis;
    std::vector<double> positions;
    std::string legend;  ///< For the caption, if the values are too long for the axis.
};

KeyAxis axis_of_key(const SweptKey& key) {
    if (key.is_number) return {Axis(key.path), gather(key.cells, &Cell::value), ""};
    KeyAxis found{Axis(key.path, Scale::names), {}, ""};
    std::vector<std::string>& names = found.axis.names;
    std::map<std::string, double> positions;
    for (const Cell& cell : key.cells) {
        const auto [entry, is_new] = positions.try_emplace(cell.text, static_cast<double>(names.size()));
        if (is_new) names.push_back(cell.text.empty() ? "not set" : cell.text);
        found.positions.push_back(entry->second);
    }
    constexpr std::size_t letters_on_axis = 44;
    const std::size_t longest = std::ranges::max(gather(names, &std::string::size));
    if ((longest + 1) * names.size() <= letters_on_axis) return found;
    const bool is_listed = names.size() <= 20;
    found.legend = is_listed ? " The values are:" : " The values are numbered in the order of the variants.";
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (is_listed)
            found.legend += fmt::format(" ({}) {}{}", i + 1, names[i], i + 1 < names.size() ? ";" : ".");
        names[i] = std::to_string(i + 1);
    }
    return found;
}

/// Variants that differ in nothing but one key, with the values of the others as their name.
struct VariantLine {
    std::string name;
    std::vector<std::size_t> variants;
};

std::vector<VariantLine> lines_along(const std::vector<SweptKey>& keys, std::size_t along) {
    std::vector<VariantLine> lines;
    std::map<std::string, std::size_t> positions;
    for (std::size_t variant = 0; variant < keys[along].cells.size(); ++variant) {
        std::vector<std::string> others;
        for (const SweptKey& key : keys) {
            const std::string& value = key.cells.at(variant).text;
            if (&key != &keys[along] && !value.empty())
                others.push_back(key.path.substr(key.path.rfind('.') + 1) + " " + value);
        }
        const auto [entry, is_new] = positions.try_emplace(joined(others, ", "), lines.size());
        if (is_new) lines.push_back({entry->first, {}});
        lines[entry->second].variants.push_back(variant);
    }
    return lines;
}

Trace trace_of_line(VariantLine line, Colour colour, const KeyAxis& x, const std::vector<double>& y) {
    std::erase_if(line.variants, [&](std::size_t variant) { return std::isnan(x.positions[variant]); });
    std::ranges::stable_sort(line.variants, {}, [&x](std::size_t variant) { return x.positions[variant]; });
    return {line.name, x.axis.scale == Scale::names ? Mark::points : Mark::linked_points, colour,
            gather(line.variants, [&x](std::size_t variant) { return x.positions[variant]; }),
            gather(line.variants, [&y](std::size_t variant) { return y.at(variant); })};
}

/// The median at each value of the key, with a bar from the lowest to the highest.
Trace trace_of_spread(const KeyAxis& x, const std::vector<double>& y) {
    std::map<double, std::vector<double>> by_position;
    for (std::size_t variant = 0; variant < y.size(); ++variant) {
        if (!std::isnan(x.positions.at(variant) + y[variant]))
            by_position[x.positions[variant]].push_back(y[variant]);
    }
    Trace trace{"", x.axis.scale == Scale::names ? Mark::points : Mark::linked_points, Colour::blue, {}, {}};
    for (auto& [position, values] : by_position) {
        std::ranges::sort(values);
        trace.x.push_back(position);
        trace.y.push_back((values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2);
        trace.low.push_back(values.front());
        trace.high.push_back(values.back());
    }
    return trace;
}

/// A result of each variant.
struct SweptResult {
    std::string title, label;
    std::vector<double> values;
};

std::vector<SweptResult> swept_results(const Dataset& results) {
    const bool is_partial = std::ranges::count(results.numbers("class_partial"), 1) > 0;
    std::vector<SweptResult> all;
    for (std::size_t which = 0; which < results.texts("class").size(); ++which)
        all.push_back({"The index of class " + results.texts("class")[which],
                       is_partial ? "Class index (partial)" : "Class index",
                       of_class(results, "class_index", which)});
    all.push_back({"The largest u_Uhor", "u_Uhor, % of the wind speed", results.numbers("largest_u_uhor")});
    return all;
}

Plot plot_by_key(const SweptResult& result, const KeyAxis& x, const std::vector<VariantLine>& lines) {
    Plot plot{result.title + " by " + x.axis.label, "Each point is one variant.", x.axis, Axis(result.label)};
    if (lines.size() > most_sweep_lines) {
        plot.caption =
            "Each point is the median of all variants with that value. Its bar goes from the lowest of them "
            "to the highest.";
        plot.traces.push_back(trace_of_spread(x, result.values));
    } else {
        if (lines.size() > 1) plot.caption += " Variants of the same colour differ only in this key.";
        for (std::size_t line = 0; line < lines.size(); ++line)
            plot.traces.push_back(trace_of_line(lines[line], static_cast<Colour>(line), x, result.values));
    }
    plot.caption += x.legend;
    return plot;
}

Plot plot_by_wind_speed(const Dataset& results) {
    const auto& names = results.texts("variant_name");
    const auto largest = results.numbers("largest_u_uhor");
    auto shown = indices(names.size());
    Plot plot{"u_Uhor by wind speed", "Each line is one variant.", wind_speed_axis,
              Axis("u_Uhor, % of the wind speed")};
    if (shown.size() > most_sweep_lines) {
        std::ranges::stable_sort(shown, {}, [&largest](std::size_t variant) { return largest.at(variant); });
        shown = {shown.front(), shown[shown.size() / 2], shown.back()};
        plot.caption =
            "The lines are the best variant, the middle one and the worst, by their largest u_Uhor.";
    }
    const auto speeds = results.numbers("wind_speed");
    for (const std::size_t variant : shown) {
        const auto percents = percent_of(results.slice("u_uhor", variant), speeds);
        Trace trace{fmt::format("variant {}{}", variant + 1, is_grid(results) ? "" : ": " + names[variant]),
                    Mark::linked_points,
                    static_cast<Colour>(plot.traces.size()),
                    {},
                    {}};
        for (std::size_t speed = 0; speed < speeds.size(); ++speed) {
            if (std::isnan(percents[speed])) continue;  // only another variant has this wind speed
            trace.x.push_back(speeds[speed]);
            trace.y.push_back(percents[speed]);
        }
        plot.traces.push_back(std::move(trace));
    }
    return plot;
}

}  // namespace

void add_sweep_plots(const Dataset& results, Section& plots) {
    const auto keys = swept_keys(results);
    const auto all = swept_results(results);
    const auto add_plots = [&](const std::vector<SweptKey>& among, std::size_t key) {
        const KeyAxis x = axis_of_key(among[key]);
        const auto lines = lines_along(among, key);
        for (const SweptResult& result : all) plots.add(plot_by_key(result, x, lines));
    };
    if (!is_grid(results)) add_plots({{"variant", words(results.texts("variant_name")), false}}, 0);
    for (std::size_t key = 0; key < keys.size(); ++key) add_plots(keys, key);
    plots.add(plot_by_wind_speed(results));
}

}  // namespace spinwind::report
