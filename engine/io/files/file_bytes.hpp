#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <system_error>

/// Files are copied into memory, and never mapped. A mapped file that its logger shortens ends the process
/// with SIGBUS.
namespace spinwind {

/// Bytes that stay valid for as long as any copy of this lives.
struct SharedBytes {
    std::shared_ptr<const void> owner;
    std::string_view view;

    explicit SharedBytes(std::string bytes);
    /// A file that grows meanwhile is read as it was at the start. Throws InputError if the file cannot be
    /// read, is larger than `limit`, or is rewritten meanwhile.
    SharedBytes(const std::filesystem::path& file, std::size_t limit);

    /// Replaces them by that many fresh bytes, for the caller to fill.
    [[nodiscard]] std::span<char> allocate(std::size_t size);
};

/// The same as a string.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& file, std::size_t limit);

/// Throws InputError if the size is beyond the limit.
void check_file_size(const std::filesystem::path& file, std::size_t size, std::size_t limit);

/// Each throws the InputError for its case.
[[noreturn]] void fail_to_read(const std::filesystem::path& file, std::error_code cause);
[[noreturn]] void fail_as_rewritten(const std::filesystem::path& file);

}  // namespace spinwind
