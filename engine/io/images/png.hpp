#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "engine/io/images/image.hpp"

namespace spinwind {

/// Throws InputError, which names `source`, if the file is damaged or too large for pdflatex.
[[nodiscard]] Image checked_png(std::string bytes, const std::string& source);

/// `pixels` are red, green and blue, row by row from the top. `per_inch` sets the size on a page.
[[nodiscard]] std::string png_bytes(std::span<const std::uint8_t> pixels, std::size_t width, int per_inch);

/// Throws std::out_of_range for a damaged file.
[[nodiscard]] std::string png_with_resolution(std::string_view bytes, int per_inch);

}  // namespace spinwind
