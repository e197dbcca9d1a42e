#include "engine/io/files/fast_checksum.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <memory>
#include <new>
#include <vector>

#include "engine/io/files/file.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

std::string hexadecimal(XXH128_hash_t hash) {
    return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace

std::string fast_checksum(std::string_view bytes) {
    return hexadecimal(XXH3_128bits(bytes.data(), bytes.size()));
}

RunningChecksum::RunningChecksum()
    : state_(XXH3_createState(), [](XXH3_state_t* state) { XXH3_freeState(state); }) {
    if (!state_) throw std::bad_alloc();
    XXH3_128bits_reset(state_.get());
}

void RunningChecksum::add(std::string_view bytes) {
    XXH3_128bits_update(state_.get(), bytes.data(), bytes.size());
}

void RunningChecksum::add_file(const std::filesystem::path& path, std::size_t length) {
    const File file(path, O_RDONLY);
    std::vector<char> piece(1 << 17);
    while (const std::size_t count = file.read(std::span(piece).first(std::min(piece.size(), length)))) {
        mann::check_stop();
        add({piece.data(), count});
        length -= count;
    }
}

std::string RunningChecksum::text() const {
    return hexadecimal(XXH3_128bits_digest(state_.get()));
}

std::string fast_checksum_of_file(const std::filesystem::path& path, std::size_t length) {
    RunningChecksum checksum;
    checksum.add_file(path, length);
    return checksum.text();
}

}  // namespace spinwind
