#include <fmt/format.h>

#include <array>
#include <cmath>

#include "engine/report/formats/drawing.hpp"
#include "engine/report/formats/latex_text.hpp"
#include "engine/report/formats/text.hpp"

/// The shapes are PDF's own operators (ISO 32000-1, 8.5). That needs no package, and a cloud of records does
/// not fill TeX's memory as it does with TikZ.
namespace spinwind::report {
namespace {

std::string pdf_colour(Ink ink, double opacity = 1) {
    const auto on_white = [opacity](double level) { return std::lerp(1.0, level / 255, opacity); };
    return fmt::format("{:.3f} {:.3f} {:.3f}", on_white(ink.red), on_white(ink.green), on_white(ink.blue));
}

/// TeX reads lines of limited length.
char space_after(std::size_t count) {
    return count % 8 == 7 ? '\n' : ' ';
}

std::string pdf_path(const Path& path) {
    std::string text;
    for (std::size_t i = 0; i < path.size(); ++i)
        text += fmt::format("{:.1f} {:.1f} {}{}", path[i].x, path[i].y, path[i].starts ? 'm' : 'l',
                            space_after(i));
    return text;
}

std::string pdf_shape(const Stroke& stroke) {
    return fmt::format("{} RG {} w {}S\n", pdf_colour(stroke.ink), stroke.width, pdf_path(stroke.path));
}

std::string pdf_shape(const Fill& fill) {
    const auto colour = pdf_colour(fill.ink, fill.kind == Fill::Kind::pale ? Fill::pale_opacity : 1);
    if (fill.kind != Fill::Kind::tile) return fmt::format("{} rg {}f\n", colour, pdf_path(fill.path));
    return fmt::format("{0} rg {0} RG .3 w {1}b\n", colour,
                       pdf_path(fill.path));  // the outline hides the seams
}

std::string pdf_shape(const Dots& dots) {
    if (dots.runs.empty()) return "";
    std::string text =
        fmt::format("q {0} 0 0 {0} 0 0 cm {1} RG {2} w\n", Dots::pitch, pdf_colour(dots.ink), dots.diameter);
    for (std::size_t i = 0; i < dots.runs.size(); ++i) {
        const auto& [row, first, last] = dots.runs[i];
        // Some viewers leave out a line of no length.
        text += fmt::format("{1} {0} m {2}.1 {0} l{3}", row, first, last, space_after(i));
    }
    return text + "S Q\n";
}

std::string latex_label(const Label& label, double height) {
    constexpr std::array sides{'l', 'c', 'r'};
    std::string text = latex_text(shortened(label.text, 200));
    if (label.size != Label().size)
        text = fmt::format("\\fontsize{{{0}}}{{{0}}}\\selectfont {1}", label.size, text);
    if (label.ink != text_ink)
        text = fmt::format("\\textcolor[RGB]{{{},{},{}}}{{{}}}", label.ink.red, label.ink.green,
                           label.ink.blue, text);
    text = fmt::format("\\makebox[0pt][{}]{{\\smash{{{}}}}}",
                       sides.at(static_cast<std::size_t>(label.anchor)), text);
    if (label.runs_upwards) text = fmt::format("\\rotatebox{{90}}{{{}}}", text);
    return fmt::format("\\put({:.1f},{:.1f}){{{}}}\n", label.x, height - label.y, text);
}

}  // namespace

std::string to_latex_picture(const Drawing& drawing) {
    std::string text = fmt::format(
        "\\begin{{picture}}({0},{1})\\sffamily\\fontsize{{{2}}}{{{2}}}\\selectfont\n"
        "\\put(0,0){{\\pdfliteral{{q 1 0 0 -1 0 {1} cm 1 J 1 j\n",
        drawing.width, drawing.height, Label().size);
    for (const auto& shape : drawing.shapes)
        text += std::visit([](const auto& one) { return pdf_shape(one); }, shape);
    text += "Q}}\n";
    for (const Label& label : drawing.labels) text += latex_label(label, drawing.height);
    return text + "\\end{picture}";
}

}  // namespace spinwind::report
