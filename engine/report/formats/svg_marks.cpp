#include "engine/report/formats/svg_marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "engine/report/contents/table.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

constexpr std::array palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                             "#56b4e9", "#f0e442", "#b4b4b4", "#222"};

std::string stroked(const std::string& path, Colour colour, double width, const char* more = "") {
    return fmt::format(R"(<path fill="none" stroke="{}" stroke-width="{}"{} d="{}"/>)"
                       "\n",
                       palette[static_cast<std::size_t>(colour)], width, more, path);
}

std::string filled(const std::string& path, Colour colour, const char* more = "") {
    return fmt::format(R"(<path fill="{}"{} d="{}"/>)"
                       "\n",
                       palette[static_cast<std::size_t>(colour)], more, path);
}

/// As std::lround for a place that is not negative, without the call.
std::size_t nearest_cell(double place) {
    return static_cast<std::size_t>((static_cast<long>(2 * place) + 1) / 2);
}

/// Dots snap to a grid, and neighbours in a row become one stroke, so their number does not bound the page's
/// size.
std::string dots(const Trace& trace, const Frame& frame) {
    constexpr double pitch = 1.5;
    const auto columns = static_cast<std::size_t>(frame.right / pitch) + 3;  // with a free one after each row
    std::string cells((static_cast<std::size_t>(frame.bottom / pitch) + 2) * columns, ' ');
    for (std::size_t i = 0; i < trace.y.size(); ++i) {
        const double x = frame.x(trace.x.at(i));
        const double y = frame.y(trace.y[i]);
        if (std::isfinite(x + y)) cells.at(nearest_cell(y / pitch) * columns + nearest_cell(x / pitch)) = 'o';
    }
    std::string path = "M0 0";
    std::ldiv_t pen{};
    for (auto first = cells.find('o'); first != std::string::npos;) {
        const std::size_t end = cells.find(' ', first);
        const auto start = std::ldiv(static_cast<long>(first), static_cast<long>(columns));
        for (const auto& [sign, number] : {std::pair('m', start.rem - pen.rem),
                                           {' ', start.quot - pen.quot},
                                           {'h', static_cast<long>(end - 1 - first)}}) {
            const fmt::format_int digits(number);
            (path += sign).append(digits.data(), digits.size());
        }
        pen = std::ldiv(static_cast<long>(end - 1), static_cast<long>(columns));
        first = cells.find('o', end);
    }
    return stroked(path, trace.colour, trace.y.size() < 1500 ? 1.8 : 1.3,
                   R"svg( stroke-linecap="round" transform="scale(1.5)")svg");
}

/// Through the points that exist, and starting anew after one that does not.
std::string polyline(const std::vector<double>& xs, const std::vector<double>& ys, const Frame& frame) {
    std::string path;
    bool drawing = false;
    for (std::size_t i = 0; i < ys.size(); ++i) {
        const double x = frame.x(xs.at(i));
        const double y = frame.y(ys[i]);
        if (std::isfinite(x + y)) path += fmt::format("{}{:.1f} {:.1f}", drawing ? 'L' : 'M', x, y);
        drawing = std::isfinite(x + y);
    }
    return path;
}

/// The shape goes with the colour, for a print in grey. The first is a ring, which shows around the others.
std::string markers(const Trace& trace, const Frame& frame) {
    constexpr std::array shapes{
        "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0m1.2 0a2.2 2.2 0 1 1 4.4 0a2.2 2.2 0 1 1-4.4 0",
        "m0-3l3 3-3 3-3-3z", "m0-3.2l3 5.4h-6z", "m-2.3-2.3h4.6v4.6h-4.6z"};
    std::string points;
    std::string errors;
    for (std::size_t i = 0; i < trace.y.size(); ++i) {
        const double x = frame.x(trace.x.at(i));
        const double y = frame.y(trace.y[i]);
        if (!std::isfinite(x + y)) continue;
        points += fmt::format("M{:.1f} {:.1f}{}", x, y,
                              shapes[static_cast<std::size_t>(trace.colour) % shapes.size()]);
        if (!trace.low.empty() && std::isfinite(trace.low.at(i) + trace.high.at(i)))
            errors += fmt::format("M{:.1f} {:.1f}h4h-2V{:.1f}h-2h4", x - 2, frame.y(trace.low[i]),
                                  frame.y(trace.high[i]));
    }
    return (errors.empty() ? "" : stroked(errors, trace.colour, 0.8)) + filled(points, trace.colour);
}

std::string band(const Trace& trace, const Frame& frame) {
    auto xs = trace.x;
    auto ys = trace.low;
    xs.insert(xs.end(), trace.x.rbegin(), trace.x.rend());
    ys.insert(ys.end(), trace.high.rbegin(), trace.high.rend());
    return filled(polyline(xs, ys, frame), trace.colour, R"( fill-opacity=".3")") +
           stroked(polyline(trace.x, trace.low, frame) + polyline(trace.x, trace.high, frame), trace.colour,
                   1);
}

std::string bars(const Trace& trace, const Frame& frame) {
    const double half = 0.44 * bar_spacing(trace);
    std::string path;
    for (std::size_t i = 0; i < trace.x.size(); ++i) {
        const std::array corners{frame.x(trace.x[i] - half), frame.y(trace.low.at(i)),
                                 frame.x(trace.x[i] + half), frame.y(trace.high.at(i))};
        if (std::ranges::all_of(corners, [](double at) { return std::isfinite(at); }))
            path += fmt::format("M{0:.1f} {1:.1f}H{2:.1f}V{3:.1f}H{0:.1f}z", corners[0], corners[1],
                                corners[2], corners[3]);
    }
    return filled(path, trace.colour);
}

/// One hue that darkens evenly, which reads the same to every eye and in grey.
std::string shade(double share) {
    const auto channel = [share](double light, double dark) {
        return std::lround(std::lerp(light, dark, std::clamp(share, 0.0, 1.0)));
    };
    return fmt::format("#{:02x}{:02x}{:02x}", channel(244, 0), channel(249, 70), channel(253, 128));
}

std::string shaded_cell(double left, double top, double right, double bottom, double share) {
    return fmt::format(R"(<path fill="{}" d="M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}z"/>)", shade(share), left,
                       top, right, bottom, left);
}

}  // namespace

double bar_spacing(const Trace& trace) {
    double least = trace.x.size() > 1 ? 1e100 : 1;
    for (std::size_t i = 1; i < trace.x.size(); ++i) least = std::min(least, trace.x[i] - trace.x[i - 1]);
    return least;
}

std::string svg_label(std::string_view text, double x, double y, const char* anchor, int turn) {
    return fmt::format(
        R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)"
        "\n",
        x, y, anchor,
        turn == 0 ? "" : fmt::format(R"svg( transform="rotate({} {:.1f} {:.1f})")svg", turn, x, y),
        xml_text(text));
}

std::string svg_trace(const Trace& trace, const Frame& frame) {
    const auto line = [&](double width, const char* more = "") {
        return stroked(polyline(trace.x, trace.y, frame), trace.colour, width, more);
    };
    switch (trace.mark) {
        case Mark::dots:
            return dots(trace, frame);
        case Mark::line:
            return line(1.5);
        case Mark::dashed:
            return line(1.2, R"( stroke-dasharray="5 3")");
        case Mark::points:
            return markers(trace, frame);
        case Mark::linked_points:
            return line(1.2) + markers(trace, frame);
        case Mark::band:
            return band(trace, frame);
        default:
            return bars(trace, frame);
    }
}

std::string svg_key(const Trace& trace, double x, double y) {
    const AxisTicks unit{-1, 1, false, {}};
    const Frame frame{x - 10, y - 5, x + 10, y + 5, unit, unit};
    Trace point{"", trace.mark, trace.colour, {0}, {0}};
    Trace stretch{"", trace.mark, trace.colour, {-1, 1}, {0, 0}, {-1, -1}, {1, 1}};
    if (trace.mark == Mark::dots)
        return svg_trace({"", Mark::dots, trace.colour, {-0.4, 0, 0.4}, {0.4, -0.4, 0.2}}, frame);
    if (trace.mark == Mark::bars)
        return svg_trace({"", Mark::bars, trace.colour, {0}, {0}, {-1}, {1}}, frame);
    if (trace.mark == Mark::points) return svg_trace(point, frame);
    if (trace.mark != Mark::linked_points) return svg_trace(stretch, frame);
    stretch.mark = Mark::line;
    return svg_trace(stretch, frame) + svg_trace(point, frame);
}

std::string svg_heat_map(const Plot& plot, const Frame& frame) {
    const AxisTicks depth = ticks_for({}, plot.map.values);
    const int decimals = frame.x(1) - frame.x(0) >= 36 ? 3 : 2;
    const bool has_room = frame.x(1) - frame.x(0) >= 26 && frame.y(0) - frame.y(1) >= 12;
    std::string text = R"(<g shape-rendering="crispEdges" font-size="9.5">)";
    for (std::size_t row = 0; row < plot.y.names.size(); ++row) {
        for (std::size_t column = 0; column < plot.x.names.size(); ++column) {
            const double value = plot.map.values.at(row * plot.x.names.size() + column);
            const auto [x, y] = std::pair(static_cast<double>(column), static_cast<double>(row));
            if (!std::isfinite(depth.share(value))) continue;
            text += shaded_cell(frame.x(x - 0.5), frame.y(y + 0.5), frame.x(x + 0.5), frame.y(y - 0.5),
                                depth.share(value));
            if (has_room)
                text += fmt::format(R"(<g fill="{}">{}</g>)", depth.share(value) > 0.6 ? "#fff" : "#000",
                                    svg_label(fixed(value, decimals).text, frame.x(x), frame.y(y) + 3.3));
        }
    }
    constexpr int steps = 32;
    const auto height = [&frame](double share) { return std::lerp(frame.bottom, frame.top, share); };
    for (int step = 0; step < steps; ++step)
        text += shaded_cell(frame.right + 8, height((step + 1.0) / steps), frame.right + 18,
                            height(1.0 * step / steps), (step + 0.5) / steps);
    text += "</g>\n";
    for (const auto& [value, label] : depth.ticks)
        text += svg_label(label, frame.right + 22, height(depth.share(value)) + 4, "start");
    return text + svg_label(plot.map.label, frame.right + 77, height(0.5), "middle", -90);
}

}  // namespace spinwind::report
