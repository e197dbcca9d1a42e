#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace spinwind {

/// A photograph or a drawing, in a form that browsers, pdflatex and Word all show alike.
struct Image {
    std::string type;  ///< As in its media type, such as "png" or "jpeg".
    std::string bytes;
    std::int64_t width = 0, height = 0;  ///< In pixels.

    /// An address that holds the whole image (RFC 2397).
    [[nodiscard]] std::string data_url() const;
};

inline constexpr std::size_t max_image_bytes = std::size_t{64} << 20;
inline constexpr int max_image_side = 16'000;  ///< TeX's longest length, at one point for each pixel.

/// The same pixels, with a resolution at which they fit into this many millimetres. The file's own resolution
/// is often meaningless, and pdflatex and pandoc would follow it. Throws std::out_of_range for a damaged
/// file.
[[nodiscard]] Image sized_for_page(Image image, double width_mm, double height_mm);

/// From the bytes of a PNG or JPEG file. A photograph is turned upright, and a large one is reduced to what a
/// printed page can show. Throws InputError, which names `source`, for a damaged file or another format.
[[nodiscard]] Image image_from(std::string bytes, const std::string& source);

}  // namespace spinwind
