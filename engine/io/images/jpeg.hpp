#pragma once

#include <string>
#include <string_view>

#include "engine/io/images/image.hpp"

namespace spinwind {

/// The same bytes, if the photograph is upright and no larger than a page needs. Otherwise it is a turned or
/// reduced copy. Throws InputError, which names `source`, if the file is damaged.
[[nodiscard]] Image printable_jpeg(std::string bytes, const std::string& source);

/// Without its Exif data, which may give another resolution. Throws std::out_of_range for a damaged file.
[[nodiscard]] std::string jpeg_with_resolution(std::string_view bytes, int per_inch);

}  // namespace spinwind
