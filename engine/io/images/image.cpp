#include "engine/io/images/image.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "engine/core/error.hpp"
#include "engine/io/files/base64.hpp"
#include "engine/io/images/jpeg.hpp"
#include "engine/io/images/png.hpp"

namespace spinwind {
namespace {

/// As in "a PDF file". It is empty for bytes of no known format.
std::string other_image_format(std::string_view bytes) {
    for (const auto& [start, name] : {std::pair("%PDF", "a PDF file"),
                                      {"GIF8", "a GIF file"},
                                      {"BM", "a BMP file"},
                                      {"II*", "a TIFF file"},
                                      {"RIFF", "a WebP file"}}) {
        if (bytes.starts_with(start)) return name;
    }
    if (bytes.find("ftyp") == 4) return "a HEIC or AVIF file";
    return bytes.substr(0, 1000).find("<svg") != std::string_view::npos ? "an SVG file" : "";
}

}  // namespace

std::string Image::data_url() const {
    return fmt::format("data:image/{};base64,{}", type, base64(bytes));
}

Image sized_for_page(Image image, double width_mm, double height_mm) {
    const double per_mm =
        std::max(static_cast<double>(image.width) / width_mm, static_cast<double>(image.height) / height_mm);
    const auto per_inch = static_cast<int>(std::clamp(std::ceil(25.4 * per_mm), 72.0, 65'535.0));
    image.bytes = (image.type == "png" ? png_with_resolution : jpeg_with_resolution)(image.bytes, per_inch);
    return image;
}

Image image_from(std::string bytes, const std::string& source) {
    if (bytes.starts_with("\xff\xd8\xff")) return printable_jpeg(std::move(bytes), source);
    if (bytes.starts_with("\x89PNG")) return checked_png(std::move(bytes), source);
    const std::string format = other_image_format(bytes);
    throw InputError({source},
                     fmt::format("this is {}. A picture for the report must be a PNG or JPEG file, "
                                 "because every format of report can show those. Save it as one of them.",
                                 format.empty() ? "not a PNG or JPEG file" : format));
}

}  // namespace spinwind
