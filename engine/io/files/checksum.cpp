#include "engine/io/files/checksum.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <memory>
#include <stdexcept>

namespace spinwind {

std::string sha256(std::string_view bytes, const mann::StopCheck& stop_check) {
    constexpr std::size_t between_checks = 1 << 24;
    const std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> state(EVP_MD_CTX_new(), EVP_MD_CTX_free);
    bool succeeded = state && EVP_DigestInit_ex(state.get(), EVP_sha256(), nullptr) == 1;
    for (std::size_t offset = 0; succeeded && offset < bytes.size(); offset += between_checks) {
        if (stop_check) stop_check();
        const auto piece = bytes.substr(offset, between_checks);
        succeeded = EVP_DigestUpdate(state.get(), piece.data(), piece.size()) == 1;
    }
    std::array<unsigned char, 32> digest{};
    if (!succeeded || EVP_DigestFinal_ex(state.get(), digest.data(), nullptr) != 1)
        throw std::runtime_error("OpenSSL could not work out a checksum.");
    std::string text;
    for (const unsigned char byte : digest) text += fmt::format("{:02x}", byte);
    return text;
}

}  // namespace spinwind
