#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "engine/io/files/file_bytes.hpp"

namespace spinwind {

/// Bytes that are read once, from the start to the end, so that they need not fit in memory.
class ByteStream {
public:
    ByteStream() = default;
    ByteStream(const ByteStream&) = delete;
    ByteStream& operator=(const ByteStream&) = delete;
    virtual ~ByteStream() = default;

    /// Fills `buffer`, or less of it at the end. Returns the number of bytes. Throws InputError.
    [[nodiscard]] virtual std::size_t read(std::span<char> buffer) = 0;
};

class MemoryStream final : public ByteStream {
public:
    explicit MemoryStream(SharedBytes bytes) : rest_(std::move(bytes)) {}

    [[nodiscard]] std::size_t read(std::span<char> buffer) override {
        const std::size_t count = rest_.view.copy(buffer.data(), buffer.size());
        rest_.view.remove_prefix(count);
        return count;
    }

private:
    SharedBytes rest_;
};

/// Gives bytes that were read ahead, and then the rest of their stream.
class ResumedStream final : public ByteStream {
public:
    ResumedStream(std::string start, std::shared_ptr<ByteStream> rest)
        : start_(SharedBytes(std::move(start))), rest_(std::move(rest)) {}

    std::size_t read(std::span<char> buffer) override {
        const std::size_t count = start_.read(buffer);
        return count + (count < buffer.size() ? rest_->read(buffer.subspan(count)) : 0);
    }

private:
    MemoryStream start_;
    std::shared_ptr<ByteStream> rest_;
};

}  // namespace spinwind
