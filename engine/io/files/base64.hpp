#pragma once

#include <string>
#include <string_view>

namespace spinwind {

/// On one line (RFC 4648).
[[nodiscard]] std::string base64(std::string_view bytes);

}  // namespace spinwind
