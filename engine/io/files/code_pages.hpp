#pragma once

#include <span>
#include <string>
#include <string_view>

namespace spinwind {

struct ConvertedText {
    std::string text;  ///< As far as the bytes were valid.
    bool whole;
};

/// `encoding` is one of iconv's names.
[[nodiscard]] ConvertedText to_utf8(std::string_view bytes, const std::string& encoding);

struct CodePage {
    std::string name;
    bool is_a_guess;  ///< Neither a word nor the statistics of the text speak for it.
};

/// Of the code pages in which the bytes are valid, the one that spells most of the `expected` words, and then
/// most of the signs that tables have in their units and dates.
[[nodiscard]] CodePage likeliest_code_page(std::string_view bytes, std::span<const std::string> expected);

}  // namespace spinwind
