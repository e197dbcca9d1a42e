#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/svg_marks.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

constexpr double picture_width = 420;

/// An upper estimate, in the picture's font.
double width_of(std::string_view text) {
    double width = 0;
    for (const auto character : characters_of(text)) width += character.size() > 2 ? 12 : 6.7;
    return width;
}

Frame frame_for(const Plot& plot) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (const auto& trace : plot.traces) {
        const double half = trace.mark == Mark::bars ? bar_spacing(trace) / 2 : 0;
        for (std::size_t i = 0; i < trace.y.size(); ++i) {
            if (std::isnan(trace.x.at(i) + trace.y[i])) continue;
            xs.push_back(trace.x[i] - half);
            if (half != 0) xs.push_back(trace.x[i] + half);
            ys.push_back(trace.y[i]);
            if (!trace.low.empty()) ys.insert(ys.end(), {trace.low.at(i), trace.high.at(i)});
        }
    }
    Frame frame{52,
                10,
                picture_width - (plot.map.values.empty() ? 18 : 82),
                240,
                ticks_for(plot.x, std::move(xs)),
                ticks_for(plot.y, std::move(ys))};
    for (const auto& tick : frame.up.ticks) frame.left = std::max(frame.left, 24 + width_of(tick.label));
    return frame;
}

std::string axes(const Plot& plot, const Frame& frame) {
    std::string grid;
    std::string labels;
    double taken = -1e9;
    for (const auto& [value, label] : frame.across.ticks) {
        const double half = width_of(label) / 2;
        grid += fmt::format("M{:.1f} {}V{}", frame.x(value), frame.top, frame.bottom + 3);
        if (frame.x(value) - half < taken || frame.x(value) + half > picture_width) continue;
        labels += svg_label(label, frame.x(value), frame.bottom + 16);
        taken = frame.x(value) + half + 8;
    }
    for (const auto& [value, label] : frame.up.ticks) {
        grid += fmt::format("M{:.1f} {:.1f}H{}", frame.left - 3, frame.y(value), frame.right);
        labels += svg_label(label, frame.left - 6, frame.y(value) + 4, "end");
    }
    return fmt::format(R"(<path stroke="#ddd" stroke-width=".7" d="{}"/>)"
                       "\n",
                       grid) +
           labels + svg_label(plot.x.label, (frame.left + frame.right) / 2, frame.bottom + 33) +
           svg_label(plot.y.label, 12, (frame.top + frame.bottom) / 2, "middle", -90);
}

/// In rows below the plot, where it covers no data. Moves `bottom` down past them.
std::string legend(const Plot& plot, double& bottom) {
    constexpr double margin = 6;
    std::string text;
    double x = picture_width;
    for (const auto& trace : plot.traces) {
        if (trace.name.empty()) continue;
        const auto name = shortened(trace.name, 55);
        const double width = 38 + width_of(name);
        if (x + width > picture_width) {
            x = margin;
            bottom += 16;
        }
        text += svg_key(trace, x + 10, bottom - 8) + svg_label(name, x + 24, bottom - 4, "start");
        x += width;
    }
    return text;
}

}  // namespace

std::string to_svg(const Plot& plot) {
    const Frame frame = frame_for(plot);
    std::string text = axes(plot, frame);
    if (!plot.map.values.empty()) text += svg_heat_map(plot, frame);
    text +=
        fmt::format(R"(<path fill="none" stroke="#555" stroke-width=".8" d="M{0:.1f} {1}H{2}V{3}H{0:.1f}z"/>)"
                    "\n",
                    frame.left, frame.top, frame.right, frame.bottom);
    for (const auto& trace : plot.traces) text += svg_trace(trace, frame);
    double height = frame.bottom + 41;
    text += legend(plot, height);
    return fmt::format(
        R"(<svg viewBox="0 0 {} {}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#111">)"
        "\n<title>{}</title>\n{}</svg>\n",
        picture_width, height, xml_text(plot.title), text);
}

}  // namespace spinwind::report
