#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

/// The encoding of messages between ranks and of job files: 64-bit little-endian numbers, and arrays and
/// texts after their length.
namespace spinwind {

static_assert(std::endian::native == std::endian::little);

struct ByteWriter {
    std::string bytes;

    void integer(std::uint64_t value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); }
    void text(std::string_view value) {
        integer(value.size());
        bytes += value;
    }
    void texts(const std::vector<std::string>& values) {
        integer(values.size());
        for (const std::string& value : values) text(value);
    }
    void numbers(std::span<const double> values) {
        text({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
    }
};

/// Throws std::out_of_range at an attempt to read past the end.
class ByteReader {
public:
    explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

    [[nodiscard]] std::size_t left() const { return rest_.size(); }

    std::uint64_t integer() {
        std::uint64_t value = 0;
        std::memcpy(&value, take(sizeof value).data(), sizeof value);
        return value;
    }
    std::string_view text() { return take(integer()); }
    std::vector<std::string> texts() {
        std::vector<std::string> values;
        for (auto count = integer(); count > 0; --count) values.emplace_back(text());
        return values;
    }
    /// Into memory that can be used again.
    void numbers(std::vector<double>& values) {
        const auto bytes = text();
        values.resize(bytes.size() / sizeof(double));
        if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(double));
    }

private:
    std::string_view take(std::size_t count) {
        if (count > rest_.size()) throw std::out_of_range("a record ends too soon");
        const auto taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }

    std::string_view rest_;
};

}  // namespace spinwind
