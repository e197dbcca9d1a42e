#pragma once

#include <string>

#include "engine/io/images/image.hpp"

namespace spinwind {

/// The same bytes, if the photograph is upright and no larger than a page needs. Otherwise it is a turned or
/// reduced copy. Throws InputError, which names `source`, if the file is damaged.
[[nodiscard]] Image printable_jpeg(std::string bytes, const std::string& source);

}  // namespace spinwind
