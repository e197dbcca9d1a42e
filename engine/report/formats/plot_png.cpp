#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <cmath>
#include <memory>
#include <type_traits>

#include "engine/core/angle.hpp"
#include "engine/core/error.hpp"
#include "engine/io/images/png.hpp"
#include "engine/report/formats/drawing.hpp"
#include "engine/report/formats/font.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

constexpr double pixels_per_unit = 3;
constexpr int pixels_per_inch = 260;  // a plot is then 12 cm wide, and two fit on a page
constexpr int steps_per_pixel = 64;   // FreeType's lengths are whole numbers of these

/// FreeType fills the outlines of letters and of all other shapes. Its y runs upwards.
class Canvas {
public:
    Canvas(double width, double height)
        : width_(std::lround(width * pixels_per_unit)),
          height_(std::lround(height * pixels_per_unit)),
          pixels_(3 * width_ * height_, 255) {
        FT_Library library = nullptr;
        ensure(FT_Init_FreeType(&library) == 0, "FreeType starts");
        library_.reset(library);
        const auto font = built_in_font();
        ensure(FT_New_Memory_Face(library, font.data(), static_cast<FT_Long>(font.size()), 0, &face_) == 0,
               "the built-in font can be read");
    }

    void paint(const Stroke& stroke) {
        choose(stroke.ink, 1);
        for (std::size_t i = 1; i < stroke.path.size(); ++i) {
            if (!stroke.path[i].starts) paint_line(stroke.path[i - 1], stroke.path[i], stroke.width);
        }
    }

    void paint(const Fill& fill) {
        choose(fill.ink, fill.kind == Fill::Kind::pale ? Fill::pale_opacity : 1);
        const auto snapped = [&fill](double at) {
            return fill.kind == Fill::Kind::tile ? std::round(at * pixels_per_unit) / pixels_per_unit : at;
        };
        for (const PathPoint& point : fill.path) {
            if (point.starts) paint_polygon();
            corners_.push_back(position_of(snapped(point.x), snapped(point.y)));
        }
        paint_polygon();
    }

    void paint(const Dots& dots) {
        choose(dots.ink, 1);
        const auto at = [](long cell) { return Dots::pitch * static_cast<double>(cell); };
        for (const auto& [row, first, last] : dots.runs)
            paint_line({at(first), at(row)}, {at(last), at(row)}, Dots::pitch * dots.diameter);
    }

    /// False if the font lacks one of its characters.
    bool write(const Label& label) {
        constexpr double narrowing =
            0.89;  // a plot is laid out for Helvetica, which is narrower than DejaVu Sans
        choose(label.ink, 1);
        FT_Set_Char_Size(face_, 0, std::lround(narrowing * label.size * pixels_per_unit * steps_per_pixel),
                         72, 72);
        std::vector<FT_UInt> glyphs;
        FT_Pos length = 0;
        const std::string line = shortened(label.text, 200);
        for (const auto character : characters_of(line)) {
            const char* bytes = character.data();
            glyphs.push_back(
                FT_Get_Char_Index(face_, boost::locale::utf::utf_traits<char>::decode_valid(bytes)));
            if (glyphs.back() == 0) return false;
            length += loaded(glyphs.back()).advance.x;
        }
        constexpr FT_Fixed one = 1 << 16;
        const FT_Matrix upwards{0, -one, one, 0};
        const FT_Vector anchor = position_of(label.x, label.y);
        FT_Pos along = -length * static_cast<FT_Pos>(label.anchor) / 2;
        for (const FT_UInt index : glyphs) {
            FT_GlyphSlotRec& glyph = loaded(index);
            FT_Outline_Translate(&glyph.outline, along, 0);
            if (label.runs_upwards) FT_Outline_Transform(&glyph.outline, &upwards);
            FT_Outline_Translate(&glyph.outline, anchor.x, anchor.y);
            paint_outline(glyph.outline);
            along += glyph.advance.x;
        }
        return true;
    }

    [[nodiscard]] std::string png() const { return png_bytes(pixels_, width_, pixels_per_inch); }

private:
    void choose(Ink ink, double opacity) {
        ink_ = ink;
        opacity_ = opacity;
    }

    [[nodiscard]] FT_Vector position_of(double x, double y) const {
        return {std::lround(x * pixels_per_unit * steps_per_pixel),
                std::lround((static_cast<double>(height_) - y * pixels_per_unit) * steps_per_pixel)};
    }

    FT_GlyphSlotRec& loaded(FT_UInt glyph) {
        ensure(FT_Load_Glyph(face_, glyph, FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP) == 0,
               "a letter can be loaded");
        return *face_->glyph;
    }

    /// As two half circles and the band between them.
    void paint_line(PathPoint from, PathPoint to, double width) {
        constexpr int steps = 6;
        double angle = std::atan2(to.y - from.y, to.x - from.x) + pi / 2;
        for (const PathPoint& end : {from, to}) {
            for (int step = 0; step <= steps; ++step) {
                const double turned = angle + pi * step / steps;
                corners_.push_back(
                    position_of(end.x + width / 2 * std::cos(turned), end.y + width / 2 * std::sin(turned)));
            }
            angle += pi;
        }
        paint_polygon();
    }

    /// Uses up `corners_`. The types of an outline's members differ between releases of FreeType.
    void paint_polygon() {
        if (corners_.empty()) return;
        ensure(corners_.size() < FT_OUTLINE_POINTS_MAX, "a polygon has few corners");
        FT_Outline outline{};
        std::vector<std::remove_pointer_t<decltype(outline.tags)>> tags(corners_.size(), FT_CURVE_TAG_ON);
        auto last = static_cast<std::remove_pointer_t<decltype(outline.contours)>>(corners_.size() - 1);
        outline.n_contours = 1;
        outline.n_points = static_cast<decltype(outline.n_points)>(corners_.size());
        outline.points = corners_.data();
        outline.tags = tags.data();
        outline.contours = &last;
        paint_outline(outline);
        corners_.clear();
    }

    /// In strips, because FreeType has room for only some hundred partly covered pixels in a row.
    void paint_outline(FT_Outline& outline) {
        constexpr long strip = 256;
        FT_Raster_Params parameters{};
        parameters.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP;
        parameters.user = this;
        parameters.gray_spans = [](int y, int count, const FT_Span* spans, void* canvas) {
            for (const FT_Span& span : std::span(spans, count)) static_cast<Canvas*>(canvas)->blend(y, span);
        };
        FT_BBox box{};
        FT_Outline_Get_CBox(&outline, &box);
        const auto pixel = [](FT_Pos steps, long most) {
            return std::clamp(steps / steps_per_pixel, 0L, most);
        };
        const long right = pixel(box.xMax + steps_per_pixel, width_);
        for (long left = pixel(box.xMin, width_); left < right; left += strip) {
            parameters.clip_box = {left, pixel(box.yMin, height_), std::min(left + strip, right),
                                   pixel(box.yMax + steps_per_pixel, height_)};
            ensure(FT_Outline_Render(library_.get(), &outline, &parameters) == 0, "a shape can be painted");
        }
    }

    void blend(int y, const FT_Span& span) {
        const auto share = static_cast<int>(opacity_ * span.coverage);
        auto pixel = pixels_.begin() + 3 * ((height_ - 1 - y) * width_ + span.x);
        for (int i = 0; i < span.len; ++i) {
            for (const int level : {ink_.red, ink_.green, ink_.blue}) {
                *pixel = static_cast<std::uint8_t>((*pixel * (255 - share) + level * share + 127) / 255);
                ++pixel;
            }
        }
    }

    long width_, height_;
    std::vector<std::uint8_t> pixels_;
    std::unique_ptr<FT_LibraryRec_, FT_Error (*)(FT_Library)> library_{nullptr, FT_Done_FreeType};
    FT_Face face_ = nullptr;  ///< The library owns it.
    Ink ink_{};
    double opacity_ = 1;
    std::vector<FT_Vector> corners_;
};

}  // namespace

std::optional<std::string> to_png(const Drawing& drawing) {
    Canvas canvas(drawing.width, drawing.height);
    for (const auto& shape : drawing.shapes)
        std::visit([&canvas](const auto& one) { canvas.paint(one); }, shape);
    for (const Label& label : drawing.labels) {
        if (!canvas.write(label)) return std::nullopt;
    }
    return canvas.png();
}

}  // namespace spinwind::report
