#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace spinwind {

/// Throws std::out_of_range beyond the end.
[[nodiscard]] inline std::size_t big_endian_at(std::string_view bytes, std::size_t offset,
                                               std::size_t length) {
    std::size_t value = 0;
    for (std::size_t i = 0; i < length; ++i)
        value = value << 8 | static_cast<unsigned char>(bytes.at(offset + i));
    return value;
}

[[nodiscard]] inline std::string big_endian_bytes(std::size_t value, std::size_t length) {
    std::string bytes;
    while (length-- > 0) bytes += static_cast<char>(value >> 8 * length);
    return bytes;
}

}  // namespace spinwind
