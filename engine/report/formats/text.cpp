#include "engine/report/formats/text.hpp"

#include <algorithm>

#include "engine/core/words.hpp"

namespace spinwind::report {

std::vector<std::string> lines_of(std::string_view text) {
    std::vector<std::string> lines;
    while (!text.empty()) {
        std::string line(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (line.ends_with('\r')) line.pop_back();
        std::ranges::replace(line, '\t', ' ');
        lines.push_back(printable(line));
    }
    return lines;
}

std::vector<std::string_view> characters_of(std::string_view text) {
    std::vector<std::string_view> characters;
    for (std::size_t start = 0, end = 1; start < text.size(); start = end++) {
        while (end < text.size() && !starts_character(text[end])) ++end;
        characters.push_back(text.substr(start, end - start));
    }
    return characters;
}

std::string shortened(std::string_view text, std::size_t most) {
    const auto line = joined(lines_of(text), " ");
    auto characters = characters_of(line);
    if (characters.size() > most) {
        characters.resize(most);
        characters.back() = "…";
    }
    return joined({characters.begin(), characters.end()}, "");
}

std::string anchor_of(std::string_view title) {
    std::string anchor = lowercase(title);
    std::ranges::replace(anchor, ' ', '-');
    return anchor;
}

std::string xml_text(std::string_view text) {
    std::string result;
    for (const char letter : joined(lines_of(text), "\n")) {
        switch (letter) {
            case '&':
                result += "&amp;";
                break;
            case '<':
                result += "&lt;";
                break;
            case '>':
                result += "&gt;";
                break;
            case '"':
                result += "&quot;";
                break;
            default:
                result += letter;
        }
    }
    return result;
}

}  // namespace spinwind::report
