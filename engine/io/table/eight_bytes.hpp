#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

/// Text, eight bytes at a time. A loop over a cell's letters would mispredict where each cell ends.
namespace spinwind::eight_bytes {

inline constexpr std::uint64_t ones = 0x0101010101010101;

/// With the first byte lowest.
[[nodiscard]] inline std::uint64_t load(const char* bytes) {
    static_assert(std::endian::native == std::endian::little);
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return word;
}

/// The top bit of each byte that is `letter` (Warren 2012, section 6-1).
[[nodiscard]] inline std::uint64_t matches(std::uint64_t word, char letter) {
    constexpr std::uint64_t low_bits = 0x7f * ones;
    word ^= ones * static_cast<unsigned char>(letter);
    return ~(((word & low_bits) + low_bits) | word | low_bits);
}

/// The same as eight bits.
[[nodiscard]] inline std::uint64_t places(std::uint64_t word, char letter) {
    return matches(word, letter) * 0x0002040810204081 >> 56;
}

/// The number in the word's first `length` bytes, from 1 to 8. False unless they are digits with at most one
/// `decimal` after the first.
[[nodiscard, gnu::always_inline]] inline bool read_number(std::uint64_t word, std::size_t length,
                                                          char decimal, double& value) {
    static constexpr std::array powers{1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1e0, 1e0};
    const bool starts_with_mark = static_cast<char>(word) == decimal;
    std::uint64_t digits = (word ^ (ones * '0')) << (64 - 8 * length);  // now with leading zeros
    const std::uint64_t mark = matches(digits, static_cast<char>(decimal ^ '0'));
    const std::uint64_t up_to_mark = mark == 0 ? 0 : mark ^ (mark - 1);
    digits = (digits & ~up_to_mark) | (digits << 8 & up_to_mark);
    if (starts_with_mark || ((digits | (digits + 0x76 * ones)) & 0x80 * ones) != 0) return false;
    digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
    digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffff;
    digits = (digits * 10'000 + (digits >> 32)) & 0xffffffff;
    value = static_cast<double>(static_cast<std::int64_t>(digits)) / powers[std::countr_zero(mark) / 8];
    return true;
}

}  // namespace spinwind::eight_bytes
