#include "engine/io/images/png.hpp"

#include <fmt/format.h>
#include <png.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/io/images/big_endian.hpp"

namespace spinwind {

/// libpng's simple interface cannot write the chunk pHYs (PNG specification, 11.3.5.3).
std::string png_with_resolution(std::string_view bytes, int per_inch) {
    constexpr std::size_t header_end = 33;
    constexpr std::size_t around_contents = 12;  // a chunk's length, name and checksum
    const std::string per_metre = big_endian_bytes(std::lround(per_inch / 0.0254), 4);
    const std::string chunk = "pHYs" + per_metre + per_metre + '\1';
    std::string result =
        std::string(bytes.substr(0, header_end)) + big_endian_bytes(chunk.size() - 4, 4) + chunk +
        big_endian_bytes(crc32_z(0, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size()), 4);
    std::size_t at = header_end;
    while (bytes.substr(at + 4, 4) != "IDAT") {
        const auto other = bytes.substr(at, around_contents + big_endian_at(bytes, at, 4));
        if (other.substr(4, 4) != "pHYs") result += other;
        at += other.size();
    }
    return result.append(bytes.substr(at));
}

Image checked_png(std::string bytes, const std::string& source) {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    const std::unique_ptr<png_image, void (*)(png_imagep)> freed(&image, png_image_free);
    if (png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()) != 0) {
        if (std::max(image.width, image.height) > max_image_side) {
            throw InputError({source}, fmt::format("the picture has {} by {} pixels, but a side may have at "
                                                   "most {}. Save it with a lower resolution.",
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

std::string png_bytes(std::span<const std::uint8_t> pixels, std::size_t width, int per_inch) {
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
    return png_with_resolution(std::string_view(bytes).substr(0, size), per_inch);
}

}  // namespace spinwind
