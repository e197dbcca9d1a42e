#include "engine/io/images/png.hpp"

#include <fmt/format.h>
#include <png.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "engine/core/error.hpp"

namespace spinwind {
namespace {

std::string four_bytes_of(std::size_t value) {
    std::string bytes;
    for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift);
    return bytes;
}

/// libpng's simple interface cannot write this chunk (PNG specification, 11.3.5.3).
std::string pixel_size_chunk(double per_inch) {
    const std::string per_metre = four_bytes_of(std::lround(per_inch / 0.0254));
    const std::string contents = "pHYs" + per_metre + per_metre + '\1';
    return four_bytes_of(contents.size() - 4) + contents +
           four_bytes_of(crc32_z(0, reinterpret_cast<const Bytef*>(contents.data()), contents.size()));
}

}  // namespace

Image checked_png(std::string bytes, const std::string& source) {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    const std::unique_ptr<png_image, void (*)(png_imagep)> freed(&image, png_image_free);
    if (png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()) != 0) {
        if (std::max(image.width, image.height) > max_image_side) {
            throw InputError({source},
                             fmt::format("the picture has {} by {} pixels, but a side may have at most "
                                         "{}. Save it with a lower resolution.",
                                         image.width, image.height, max_image_side));
        }
        image.format = PNG_FORMAT_GRAY;
        std::vector<png_byte> pixels(std::size_t{image.width} * image.height);
        if (png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr) != 0)
            return {"png", std::move(bytes), image.width, image.height};
    }
    throw InputError({source}, fmt::format("the PNG file is damaged ({}). Copy or export it again.",
                                           static_cast<const char*>(image.message)));
}

std::string png_bytes(std::span<const std::uint8_t> pixels, std::size_t width, double per_inch) {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.format = PNG_FORMAT_RGB;
    image.flags = PNG_IMAGE_FLAG_FAST;
    image.width = static_cast<png_uint_32>(width);
    image.height = static_cast<png_uint_32>(pixels.size() / (3 * width));
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(size, '\0');
    ensure(png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, nullptr) != 0,
           "a PNG file can be made");
    constexpr std::size_t header_end = 33;
    return bytes.substr(0, header_end) + pixel_size_chunk(per_inch) +
           bytes.substr(header_end, size - header_end);
}

}  // namespace spinwind
