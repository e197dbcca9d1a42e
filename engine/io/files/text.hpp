#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace spinwind {

/// What to do with text that is neither UTF-8, UTF-16 nor UTF-32.
enum class CodePages {
    refuse,  ///< Where a wrong guess would change the user's words.
    detect,  ///< Where only column names depend on the guess, and a wrong one ends in a message.
};

/// The Unicode encoding that a byte-order mark declares, or that the zero bytes of ASCII letters give away.
[[nodiscard]] std::string unicode_encoding(std::string_view bytes);

/// Turns a file in any encoding into UTF-8, with "\n" line ends and no byte-order mark. It takes the file in
/// pieces of whole lines. Throws InputError.
class TextDecoder {
public:
    /// `start` is the file's first bytes. The `expected` words help to choose a code page.
    TextDecoder(std::string_view start, std::string source, CodePages code_pages,
                std::vector<std::string> expected);

    /// How many of the bytes are whole lines.
    [[nodiscard]] std::size_t whole_lines(std::string_view bytes) const;
    /// Whether `decode` would return the bytes as they are.
    [[nodiscard]] bool is_decoded(std::string_view bytes) const;
    [[nodiscard]] std::string decode(std::string_view bytes, std::size_t first_line);

    /// Of the pieces so far.
    [[nodiscard]] const std::string& encoding() const { return code_page_.empty() ? unicode_ : code_page_; }
    [[nodiscard]] bool is_a_guess() const { return is_a_guess_; }

private:
    std::string source_, unicode_, code_page_;
    CodePages code_pages_;
    std::vector<std::string> expected_;
    bool is_a_guess_ = false;
};

/// The same for a whole file.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& source,
                                      CodePages code_pages);

}  // namespace spinwind
