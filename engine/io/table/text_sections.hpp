#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/io/files/text.hpp"
#include "engine/io/table/table_file.hpp"

namespace spinwind {

/// A table's text as UTF-8, in sections of whole lines. Throws InputError.
class TextSections {
public:
    /// The `expected` words help to choose a code page.
    TextSections(TableBytes bytes, std::vector<std::string> expected);

    /// The next section, after the lines `kept` from the one before. Its own lines begin with `first_line`.
    [[nodiscard]] SharedBytes next(std::string_view kept, std::size_t first_line);

    [[nodiscard]] bool has_more() const { return rest_ != nullptr; }
    [[nodiscard]] const std::string& encoding() const { return decoder_.encoding(); }
    [[nodiscard]] bool is_encoding_a_guess() const { return decoder_.is_a_guess(); }

private:
    std::string source_;
    TextDecoder decoder_;
    SharedBytes unread_;
    std::shared_ptr<ByteStream> rest_;
    bool has_started_ = false;
};

}  // namespace spinwind
