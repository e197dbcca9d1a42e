#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/report/contents/plot.hpp"

/// A plot as shapes and labels, so that it looks the same in every format. y runs downwards, and a label is
/// 12 units high.
namespace spinwind::report {

struct Ink {
    std::uint8_t red, green, blue;

    bool operator==(const Ink&) const = default;
};

inline constexpr Ink text_ink{17, 17, 17};

struct PathPoint {
    double x, y;
    bool starts = false;  ///< A new line or polygon starts here.
};

struct Path : std::vector<PathPoint> {
    /// Adds a line or polygon of its own.
    void add(std::initializer_list<PathPoint> points) { insert(end(), points)->starts = true; }
    void add_rectangle(double left, double top, double right, double bottom) {
        add({{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}});
    }
};

/// With round ends and corners.
struct Stroke {
    Path path;
    Ink ink;
    double width;
};

struct Fill {
    /// Tiles lie side by side, and must have no seam between them.
    enum class Kind { solid, pale, tile };
    static constexpr double pale_opacity = 0.3;

    Path path;
    Ink ink;
    Kind kind = Kind::solid;
};

/// Dots snap to a grid, and neighbours in a row become one run. So the size of a report does not grow with
/// the number of records.
struct Dots {
    static constexpr double pitch = 1.5;
    struct Run {
        long row, first, last;
    };

    std::vector<Run> runs;
    Ink ink;
    double diameter;  ///< In steps of the grid.
};

struct Label {
    enum class Anchor { start, middle, end };

    std::string text;
    double x = 0, y = 0;  ///< Of the anchor, on the baseline.
    Anchor anchor = Anchor::middle;
    bool runs_upwards = false;
    double size = 12;
    Ink ink = text_ink;
};

/// The shapes are painted in their order, and the labels on top of them.
struct Drawing {
    std::string title;
    double width = 0, height = 0;
    std::vector<std::variant<Stroke, Fill, Dots>> shapes{};
    std::vector<Label> labels{};
};

[[nodiscard]] Drawing drawing_of(const Plot& plot);

[[nodiscard]] std::string to_svg(const Drawing& drawing);

/// A picture environment for pdflatex, in which one unit is 1 bp.
[[nodiscard]] std::string to_latex_picture(const Drawing& drawing);

/// There is none if a label has a character that the built-in font lacks.
[[nodiscard]] std::optional<std::string> to_png(const Drawing& drawing);

}  // namespace spinwind::report
