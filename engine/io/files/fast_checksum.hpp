#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

struct XXH3_state_s;

/// XXH3 with 128 bits, in hexadecimal. It shows that bytes were changed or damaged, and is fast enough for
/// whole turbulence boxes. Input files get SHA-256 instead, which users can repeat with a standard tool.
namespace spinwind {

inline constexpr std::size_t fast_checksum_digits = 32;

[[nodiscard]] std::string fast_checksum(std::string_view bytes);

/// The same for bytes that come in pieces.
class RunningChecksum {
public:
    RunningChecksum();

    void add(std::string_view bytes);
    /// Adds at most the first `length` bytes of a file. Throws std::system_error.
    void add_file(const std::filesystem::path& path, std::size_t length = SIZE_MAX);
    /// Of the bytes so far.
    [[nodiscard]] std::string text() const;

private:
    std::unique_ptr<XXH3_state_s, void (*)(XXH3_state_s*)> state_;
};

/// Of at most the first `length` bytes. Throws std::system_error.
[[nodiscard]] std::string fast_checksum_of_file(const std::filesystem::path& path,
                                                std::size_t length = SIZE_MAX);

}  // namespace spinwind
