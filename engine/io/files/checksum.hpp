#pragma once

#include <string>
#include <string_view>

#include "mann/simd/threads.hpp"

namespace spinwind {

/// In hexadecimal, as sha256sum prints it.
[[nodiscard]] std::string sha256(std::string_view bytes,
                                 const mann::StopCheck& stop_check = mann::present_stop_check());

}  // namespace spinwind
