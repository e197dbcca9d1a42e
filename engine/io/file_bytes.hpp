#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace spinwind {

/// A file's bytes. Throws InputError if it cannot be read or is larger than `limit`.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& file, std::size_t limit);

/// Bytes that stay valid for as long as any copy of this lives.
struct SharedBytes {
    std::shared_ptr<const void> owner;
    std::string_view view;

    explicit SharedBytes(std::string bytes);
    /// As `read_bytes`, but a large file is mapped and not copied.
    SharedBytes(const std::filesystem::path& file, std::size_t limit);
};

}  // namespace spinwind
