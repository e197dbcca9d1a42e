#pragma once

#include <span>
#include <string>
#include <string_view>

namespace spinwind {

[[nodiscard]] inline bool is_zip_archive(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04");
}

/// What to do with text that is neither UTF-8, UTF-16 nor UTF-32.
enum class CodePages {
    refuse,  ///< Where a wrong guess would change the user's words.
    detect,  ///< Where only column names depend on the guess, and a wrong one ends in a message.
};

/// The Unicode encoding that a byte-order mark declares, or that the zero bytes of ASCII letters give away.
[[nodiscard]] std::string unicode_encoding(std::string_view bytes);

/// Text in any encoding as UTF-8, with "\n" line ends and no byte-order mark. `source` names it in errors.
/// Of the code pages, the one that spells most of the `expected` words wins.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& source, CodePages code_pages,
                                      std::span<const std::string> expected = {});

/// Whether `decode_text` would return the bytes as they are.
[[nodiscard]] bool is_decoded(std::string_view bytes);

}  // namespace spinwind
