#pragma once

#include <filesystem>
#include <future>
#include <string>
#include <string_view>

#include "engine/io/files/byte_stream.hpp"
#include "engine/io/files/checksum.hpp"
#include "engine/io/files/file.hpp"

namespace spinwind {

/// A regular file as it was when it was opened. It may grow meanwhile.
class FileStream final : public ByteStream {
public:
    FileStream(const std::filesystem::path& path, std::size_t limit);

    [[nodiscard]] std::size_t read(std::span<char> buffer) override;

    /// The first bytes, which `read` still gives.
    [[nodiscard]] std::string start(std::size_t count) const;

    /// SHA-256 of all the bytes. It reads those that are left. Throws InputError if the file was rewritten.
    [[nodiscard]] const std::string& checksum();

    [[nodiscard]] const File& file() const { return file_; }

private:
    void read_at(std::size_t offset, std::span<char> buffer) const;
    void add_to_hash(std::string_view bytes);
    void finish();

    std::filesystem::path path_;
    File file_;
    FileState opened_;
    std::size_t offset_ = 0;
    Sha256 hash_;
    std::string checksum_, unhashed_;
    std::future<void>
        hashed_;  ///< It is last, so that it waits for its thread before the others are destroyed.
};

}  // namespace spinwind
