#include "engine/io/fast_checksum.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <memory>
#include <new>
#include <vector>

#include "engine/io/file.hpp"

namespace spinwind {
namespace {

std::string hexadecimal(XXH128_hash_t hash) {
    return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace

std::string fast_checksum(std::string_view bytes) {
    return hexadecimal(XXH3_128bits(bytes.data(), bytes.size()));
}

std::string fast_checksum_of_file(const std::filesystem::path& path, std::size_t length) {
    const File file(path, O_RDONLY);
    const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
    if (!state) throw std::bad_alloc();
    XXH3_128bits_reset(state.get());
    std::vector<char> piece(1 << 17);
    while (const std::size_t count = file.read(std::span(piece).first(std::min(piece.size(), length)))) {
        XXH3_128bits_update(state.get(), piece.data(), count);
        length -= count;
    }
    return hexadecimal(XXH3_128bits_digest(state.get()));
}

}  // namespace spinwind
