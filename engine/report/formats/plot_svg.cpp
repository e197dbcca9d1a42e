#include <fmt/format.h>

#include <array>
#include <cmath>
#include <utility>

#include "engine/report/formats/drawing.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

std::string svg_colour(Ink ink) {
    return fmt::format("#{:02x}{:02x}{:02x}", ink.red, ink.green, ink.blue);
}

void append_integer(char before, long number, std::string& text) {
    const fmt::format_int digits(number);
    (text += before).append(digits.data(), digits.size());
}

/// In whole tenths of a unit, each from the point before. That is short, and quick to write.
std::string svg_steps(const Path& path) {
    std::string text;
    long x = 0;
    long y = 0;
    for (const PathPoint& point : path) {
        const long new_x = std::lround(10 * point.x);
        const long new_y = std::lround(10 * point.y);
        append_integer(point.starts ? 'm' : ' ', new_x - std::exchange(x, new_x), text);
        append_integer(' ', new_y - std::exchange(y, new_y), text);
    }
    return text;
}

std::string svg_shape(const Stroke& stroke) {
    return fmt::format(R"(<path stroke="{}" stroke-width="{:g}" d="{}"/>)", svg_colour(stroke.ink),
                       10 * stroke.width, svg_steps(stroke.path));
}

std::string svg_shape(const Fill& fill) {
    std::string more;
    if (fill.kind == Fill::Kind::pale) more = fmt::format(R"( fill-opacity="{}")", Fill::pale_opacity);
    if (fill.kind == Fill::Kind::tile) more = R"( shape-rendering="crispEdges")";
    return fmt::format(R"(<path fill="{}"{} d="{}"/>)", svg_colour(fill.ink), more, svg_steps(fill.path));
}

std::string svg_shape(const Dots& dots) {
    std::string steps = "M0 0";
    Dots::Run before{0, 0, 0};
    for (const Dots::Run& run : dots.runs) {
        append_integer('m', run.first - before.last, steps);
        append_integer(' ', run.row - before.row, steps);
        append_integer('h', run.last - run.first, steps);
        before = run;
    }
    return fmt::format(R"svg(<path stroke="{}" stroke-width="{}" transform="scale({:g})" d="{}"/>)svg",
                       svg_colour(dots.ink), dots.diameter, 10 * Dots::pitch, steps);
}

std::string svg_label(const Label& label) {
    constexpr std::array anchors{"start", "middle", "end"};
    std::string more;
    if (label.runs_upwards)
        more = fmt::format(R"svg( transform="rotate(-90 {:.1f} {:.1f})")svg", label.x, label.y);
    if (label.size != Label().size) more += fmt::format(R"( font-size="{}")", label.size);
    if (label.ink != text_ink) more += fmt::format(R"( fill="{}")", svg_colour(label.ink));
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", label.x, label.y,
                       anchors.at(static_cast<std::size_t>(label.anchor)), more, xml_text(label.text));
}

}  // namespace

std::string to_svg(const Drawing& drawing) {
    std::string text = fmt::format(
        R"(<svg viewBox="0 0 {} {}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="{}" fill="{}">)"
        "\n<title>{}</title>\n"
        R"svg(<g transform="scale(.1)" fill="none" stroke-linecap="round" stroke-linejoin="round">)svg"
        "\n",
        drawing.width, drawing.height, Label().size, svg_colour(text_ink), xml_text(drawing.title));
    for (const auto& shape : drawing.shapes)
        (text += std::visit([](const auto& one) { return svg_shape(one); }, shape)) += '\n';
    text += "</g>\n";
    for (const Label& label : drawing.labels) text += svg_label(label);
    return text + "</svg>\n";
}

}  // namespace spinwind::report
