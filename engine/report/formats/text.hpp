#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace spinwind::report {

/// Without a last empty one. Control characters and bytes that are not UTF-8 are written out, as `\x1b`.
[[nodiscard]] std::vector<std::string> lines_of(std::string_view text);

/// The characters of text that is UTF-8, each as its bytes.
[[nodiscard]] std::vector<std::string_view> characters_of(std::string_view text);

/// On one line, and ending in "…" if it has more than `most` characters.
[[nodiscard]] std::string shortened(std::string_view text, std::size_t most);

/// A title as it stands in a table of contents.
[[nodiscard]] inline std::string in_contents(std::string_view heading) {
    return shortened(heading, 100);
}

/// A title in lower case and with hyphens, as GitHub and pandoc name a heading of plain words.
[[nodiscard]] std::string anchor_of(std::string_view title);

/// For HTML and SVG, in elements and in attributes. Line breaks stay as they are.
[[nodiscard]] std::string xml_text(std::string_view text);

}  // namespace spinwind::report
