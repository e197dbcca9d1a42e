#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "engine/io/files/byte_stream.hpp"

namespace spinwind {

/// A log's bytes piece by piece, without a byte-order mark, and narrowed if a Windows shell saved it as
/// UTF-16.
class LogReader {
public:
    /// Throws InputError if the file cannot be read, or is a recorder's log of a newer format.
    explicit LogReader(const std::filesystem::path& file);

    /// Whether the recorder wrote it.
    [[nodiscard]] bool is_recorded() const { return is_recorded_; }
    /// The first piece, without taking it.
    [[nodiscard]] std::string_view start() const { return piece_; }
    /// Empty at the end.
    [[nodiscard]] std::string_view next();

private:
    void read_piece();

    std::shared_ptr<ByteStream> stream_;
    std::string piece_;
    int low_byte_ = -1;  ///< Its place in a UTF-16 unit, if the file has those.
    bool is_recorded_ = false, is_first_ = true;
};

}  // namespace spinwind
