#include "engine/io/files/checksum.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <stdexcept>

namespace spinwind {
namespace {

void check_openssl(bool succeeded) {
    if (!succeeded) throw std::runtime_error("OpenSSL could not calculate a checksum.");
}

EVP_MD_CTX* digest_context(const std::shared_ptr<void>& state) {
    return static_cast<EVP_MD_CTX*>(state.get());
}

}  // namespace

Sha256::Sha256() : state_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
    check_openssl(state_ && EVP_DigestInit_ex(digest_context(state_), EVP_sha256(), nullptr) == 1);
}

void Sha256::add(std::string_view bytes) {
    check_openssl(EVP_DigestUpdate(digest_context(state_), bytes.data(), bytes.size()) == 1);
}

std::string Sha256::finish() {
    std::array<unsigned char, 32> digest{};
    check_openssl(EVP_DigestFinal_ex(digest_context(state_), digest.data(), nullptr) == 1);
    std::string text;
    for (const unsigned char byte : digest) text += fmt::format("{:02x}", byte);
    return text;
}

std::string sha256(std::string_view bytes, const mann::StopCheck& stop_check) {
    constexpr std::size_t between_checks = 1 << 24;
    Sha256 hash;
    for (std::size_t offset = 0; offset < bytes.size(); offset += between_checks) {
        if (stop_check) stop_check();
        hash.add(bytes.substr(offset, between_checks));
    }
    return hash.finish();
}

}  // namespace spinwind
