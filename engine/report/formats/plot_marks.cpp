#include "engine/report/formats/plot_marks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "engine/core/angle.hpp"
#include "engine/report/contents/table.hpp"

namespace spinwind::report {
namespace {

Ink ink_of(Colour colour) {
    constexpr std::array<Ink, 9> palette{{{0, 114, 178},
                                          {213, 94, 0},
                                          {0, 158, 115},
                                          {204, 121, 167},
                                          {230, 159, 0},
                                          {86, 180, 233},
                                          {240, 228, 66},
                                          {180, 180, 180},
                                          {34, 34, 34}}};
    return palette.at(static_cast<std::size_t>(colour));
}

void stroke(Path path, Colour colour, double width, Drawing& drawing) {
    if (!path.empty()) drawing.shapes.emplace_back(Stroke{std::move(path), ink_of(colour), width});
}

void fill(Path path, Ink ink, Fill::Kind kind, Drawing& drawing) {
    if (!path.empty()) drawing.shapes.emplace_back(Fill{std::move(path), ink, kind});
}

/// As std::lround for a position that is not negative, without the call.
std::size_t nearest_cell(double position) {
    return static_cast<std::size_t>((static_cast<long>(2 * position) + 1) / 2);
}

Dots dots(const Trace& trace, const Frame& frame) {
    constexpr double pitch = Dots::pitch;
    const auto columns = static_cast<std::size_t>(frame.right / pitch) + 3;  // with a free one after each row
    std::string cells((static_cast<std::size_t>(frame.bottom / pitch) + 2) * columns, ' ');
    for (std::size_t i = 0; i < trace.y.size(); ++i) {
        const double x = frame.x(trace.x.at(i));
        const double y = frame.y(trace.y[i]);
        if (std::isfinite(x + y)) cells.at(nearest_cell(y / pitch) * columns + nearest_cell(x / pitch)) = 'o';
    }
    Dots found{{}, ink_of(trace.colour), trace.y.size() < 1500 ? 1.8 : 1.3};
    for (auto first = cells.find('o'); first != std::string::npos;) {
        const std::size_t end = cells.find(' ', first);
        const auto start = std::ldiv(static_cast<long>(first), static_cast<long>(columns));
        found.runs.push_back({start.quot, start.rem, start.rem + static_cast<long>(end - 1 - first)});
        first = cells.find('o', end);
    }
    return found;
}

/// Through the points that exist, and starting anew after one that does not.
Path polyline(const std::vector<double>& xs, const std::vector<double>& ys, const Frame& frame) {
    Path path;
    bool is_drawing = false;
    for (std::size_t i = 0; i < ys.size(); ++i) {
        const double x = frame.x(xs.at(i));
        const double y = frame.y(ys[i]);
        if (std::isfinite(x + y)) path.push_back({x, y, !is_drawing});
        is_drawing = std::isfinite(x + y);
    }
    return path;
}

Path dashes_of(const Path& line) {
    constexpr double length = 4;  // of a dash, and of the gap after it
    Path dashes;
    double drawn = 0;
    for (std::size_t i = 1; i < line.size(); ++i) {
        if (line[i].starts) continue;
        const PathPoint from = line[i - 1];
        const double distance = std::hypot(line[i].x - from.x, line[i].y - from.y);
        const auto at = [&](double along) {
            const double share = std::clamp(along / distance, 0.0, 1.0);
            return PathPoint{std::lerp(from.x, line[i].x, share), std::lerp(from.y, line[i].y, share)};
        };
        const double phase = std::fmod(drawn, 2 * length);
        for (int dash = 0; distance > 0 && 2 * length * dash - phase < distance; ++dash) {
            const double start = 2 * length * dash - phase;
            if (start + length > 0) dashes.add({at(start), at(start + length)});
        }
        drawn += distance;
    }
    return dashes;
}

/// The shape goes with the colour, for a print in grey. The first is a ring, which shows around the others.
void add_marker(std::size_t shape, double x, double y, Path& path) {
    constexpr int ring_corners = 12;
    if (shape == 1) return path.add({{x, y - 3}, {x + 3, y}, {x, y + 3}, {x - 3, y}});
    if (shape == 2) return path.add({{x, y - 3.2}, {x + 3, y + 2.2}, {x - 3, y + 2.2}});
    if (shape == 3) return path.add_rectangle(x - 2.3, y - 2.3, x + 2.3, y + 2.3);
    for (int corner = 0; corner <= ring_corners; ++corner) {
        const double angle = 2 * pi * corner / ring_corners;
        path.push_back({x + 2.8 * std::cos(angle), y + 2.8 * std::sin(angle), corner == 0});
    }
}

void draw_markers(const Trace& trace, const Frame& frame, Drawing& drawing) {
    const std::size_t shape = static_cast<std::size_t>(trace.colour) % 4;
    Path points;
    Path errors;
    for (std::size_t i = 0; i < trace.y.size(); ++i) {
        const double x = frame.x(trace.x.at(i));
        const double y = frame.y(trace.y[i]);
        if (!std::isfinite(x + y)) continue;
        add_marker(shape, x, y, points);
        if (trace.low.empty()) continue;
        const double low = frame.y(trace.low.at(i));
        const double high = frame.y(trace.high.at(i));
        if (std::isfinite(low + high))
            errors.add({{x - 2, low}, {x + 2, low}, {x, low}, {x, high}, {x - 2, high}, {x + 2, high}});
    }
    stroke(std::move(errors), trace.colour, 0.8, drawing);
    if (shape == 0) return stroke(std::move(points), trace.colour, 1.2, drawing);
    fill(std::move(points), ink_of(trace.colour), Fill::Kind::solid, drawing);
}

void draw_band(const Trace& trace, const Frame& frame, Drawing& drawing) {
    auto xs = trace.x;
    auto ys = trace.low;
    xs.insert(xs.end(), trace.x.rbegin(), trace.x.rend());
    ys.insert(ys.end(), trace.high.rbegin(), trace.high.rend());
    fill(polyline(xs, ys, frame), ink_of(trace.colour), Fill::Kind::pale, drawing);
    stroke(polyline(trace.x, trace.low, frame), trace.colour, 1, drawing);
    stroke(polyline(trace.x, trace.high, frame), trace.colour, 1, drawing);
}

Path bars(const Trace& trace, const Frame& frame) {
    const double half = 0.44 * bar_spacing(trace);
    Path path;
    for (std::size_t i = 0; i < trace.x.size(); ++i) {
        const std::array sides{frame.x(trace.x[i] - half), frame.y(trace.low.at(i)),
                               frame.x(trace.x[i] + half), frame.y(trace.high.at(i))};
        if (std::ranges::all_of(sides, [](double at) { return std::isfinite(at); }))
            path.add_rectangle(sides[0], sides[1], sides[2], sides[3]);
    }
    return path;
}

/// In one hue that darkens evenly, which reads the same to every eye and in grey.
void draw_shaded_cell(double left, double top, double right, double bottom, double share, Drawing& drawing) {
    const auto channel = [share](double light, double dark) {
        return static_cast<std::uint8_t>(std::lround(std::lerp(light, dark, std::clamp(share, 0.0, 1.0))));
    };
    Path cell;
    cell.add_rectangle(left, top, right, bottom);
    fill(std::move(cell), {channel(244, 0), channel(249, 70), channel(253, 128)}, Fill::Kind::tile, drawing);
}

}  // namespace

double bar_spacing(const Trace& trace) {
    double least = trace.x.size() > 1 ? 1e100 : 1;
    for (std::size_t i = 1; i < trace.x.size(); ++i) least = std::min(least, trace.x[i] - trace.x[i - 1]);
    return least;
}

void draw_trace(const Trace& trace, const Frame& frame, Drawing& drawing) {
    switch (trace.mark) {
        case Mark::dots:
            drawing.shapes.emplace_back(dots(trace, frame));
            return;
        case Mark::line:
            return stroke(polyline(trace.x, trace.y, frame), trace.colour, 1.5, drawing);
        case Mark::dashed:
            return stroke(dashes_of(polyline(trace.x, trace.y, frame)), trace.colour, 1.2, drawing);
        case Mark::linked_points:
            stroke(polyline(trace.x, trace.y, frame), trace.colour, 1.2, drawing);
            [[fallthrough]];
        case Mark::points:
            return draw_markers(trace, frame, drawing);
        case Mark::band:
            return draw_band(trace, frame, drawing);
        default:
            return fill(bars(trace, frame), ink_of(trace.colour), Fill::Kind::solid, drawing);
    }
}

void draw_key(const Trace& trace, double x, double y, Drawing& drawing) {
    const AxisTicks unit{-1, 1, false, {}};
    const Frame frame{x - 10, y - 5, x + 10, y + 5, unit, unit};
    const auto draw = [&](Mark mark, const std::vector<double>& xs, const std::vector<double>& ys) {
        Trace sign{"", mark, trace.colour, xs, ys};
        if (mark == Mark::band || mark == Mark::bars) sign = with_errors(sign, {1, 1});
        draw_trace(sign, frame, drawing);
    };
    if (trace.mark == Mark::dots) return draw(Mark::dots, {-0.4, 0, 0.4}, {0.4, -0.4, 0.2});
    if (trace.mark == Mark::bars || trace.mark == Mark::points) return draw(trace.mark, {0}, {0});
    if (trace.mark != Mark::linked_points) return draw(trace.mark, {-1, 1}, {0, 0});
    draw(Mark::line, {-1, 1}, {0, 0});
    draw(Mark::points, {0}, {0});
}

void draw_heat_map(const Plot& plot, const Frame& frame, Drawing& drawing) {
    const AxisTicks depth = ticks_for({}, plot.map.values);
    const int decimals = frame.x(1) - frame.x(0) >= 36 ? 3 : 2;
    const bool has_room = frame.x(1) - frame.x(0) >= 26 && frame.y(0) - frame.y(1) >= 12;
    for (std::size_t row = 0; row < plot.y.names.size(); ++row) {
        for (std::size_t column = 0; column < plot.x.names.size(); ++column) {
            const double value = plot.map.values.at(row * plot.x.names.size() + column);
            const auto [x, y] = std::pair(static_cast<double>(column), static_cast<double>(row));
            const double share = depth.share(value);
            if (!std::isfinite(share)) continue;
            draw_shaded_cell(frame.x(x - 0.5), frame.y(y + 0.5), frame.x(x + 0.5), frame.y(y - 0.5), share,
                             drawing);
            if (has_room)
                drawing.labels.push_back({fixed(value, decimals).text, frame.x(x), frame.y(y) + 3.3,
                                          Label::Anchor::middle, false, 9.5,
                                          share > 0.6 ? Ink{255, 255, 255} : text_ink});
        }
    }
    constexpr int steps = 32;
    const auto height = [&frame](double share) { return std::lerp(frame.bottom, frame.top, share); };
    for (int step = 0; step < steps; ++step)
        draw_shaded_cell(frame.right + 8, height((step + 1.0) / steps), frame.right + 18,
                         height(1.0 * step / steps), (step + 0.5) / steps, drawing);
    for (const auto& [value, label] : depth.ticks)
        drawing.labels.push_back(
            {label, frame.right + 22, height(depth.share(value)) + 4, Label::Anchor::start});
    drawing.labels.push_back({plot.map.label, frame.right + 77, height(0.5), Label::Anchor::middle, true});
}

}  // namespace spinwind::report
