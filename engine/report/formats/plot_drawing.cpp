#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/report/formats/plot_marks.hpp"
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

void draw_axes(const Plot& plot, const Frame& frame, Drawing& drawing) {
    Path grid;
    auto& labels = drawing.labels;
    double taken = -1e9;
    for (const auto& [value, label] : frame.across.ticks) {
        const double x = frame.x(value);
        const double half = width_of(label) / 2;
        grid.add({{x, frame.top}, {x, frame.bottom + 3}});
        if (x - half < taken || x + half > picture_width) continue;
        labels.push_back({label, x, frame.bottom + 16});
        taken = x + half + 8;
    }
    for (const auto& [value, label] : frame.up.ticks) {
        grid.add({{frame.left - 3, frame.y(value)}, {frame.right, frame.y(value)}});
        labels.push_back({label, frame.left - 6, frame.y(value) + 4, Label::Anchor::end});
    }
    drawing.shapes.emplace_back(Stroke{std::move(grid), Ink{221, 221, 221}, 0.7});
    labels.push_back({plot.x.label, (frame.left + frame.right) / 2, frame.bottom + 33});
    labels.push_back({plot.y.label, 12, (frame.top + frame.bottom) / 2, Label::Anchor::middle, true});
}

/// In rows below the plot, where it covers no data. The drawing grows to hold them.
void draw_legend(const Plot& plot, Drawing& drawing) {
    constexpr double margin = 6;
    double x = picture_width;
    for (const auto& trace : plot.traces) {
        if (trace.name.empty()) continue;
        const auto name = shortened(trace.name, 55);
        const double width = 38 + width_of(name);
        if (x + width > picture_width) {
            x = margin;
            drawing.height += 16;
        }
        draw_key(trace, x + 10, drawing.height - 8, drawing);
        drawing.labels.push_back({name, x + 24, drawing.height - 4, Label::Anchor::start});
        x += width;
    }
}

}  // namespace

Drawing drawing_of(const Plot& plot) {
    const Frame frame = frame_for(plot);
    Drawing drawing{plot.title, picture_width, frame.bottom + 41};
    draw_axes(plot, frame, drawing);
    if (!plot.map.values.empty()) draw_heat_map(plot, frame, drawing);
    Path border;
    border.add_rectangle(frame.left, frame.top, frame.right, frame.bottom);
    drawing.shapes.emplace_back(Stroke{std::move(border), Ink{85, 85, 85}, 0.8});
    for (const auto& trace : plot.traces) draw_trace(trace, frame, drawing);
    draw_legend(plot, drawing);
    return drawing;
}

}  // namespace spinwind::report
