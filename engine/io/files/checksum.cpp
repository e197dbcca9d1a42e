#include "engine/io/files/checksum.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>

#include "engine/core/error.hpp"

namespace spinwind {

std::string sha256(std::string_view bytes) {
    std::array<unsigned char, 32> digest{};
    const int succeeded =
        EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, EVP_sha256(), nullptr);
    ensure(succeeded == 1, "OpenSSL provides SHA-256");
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace spinwind
