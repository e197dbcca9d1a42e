#include "engine/io/cells.hpp"

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

constexpr auto nowhere = std::string_view::npos;

/// The quote that closes the one at `opening`; two in a row stand for one.
std::size_t closing_quote(std::string_view text, std::size_t opening) {
    std::size_t at = text.find('"', opening + 1);
    while (at != nowhere && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
    return at;
}

/// The common case, quickly: a line with no quotes, and one letter between its cells.
void split_plain_line(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
    const auto is_solid = [](char letter) { return letter > ' ' && letter <= '~'; };
    for (std::size_t start = 0; start <= line.size();) {
        const std::size_t end = std::min(line.find(delimiter, start), line.size());
        const std::string_view cell(line.data() + start, end - start);
        cells.push_back(cell.empty() || (is_solid(cell.front()) && is_solid(cell.back())) ? cell
                                                                                          : trimmed(cell));
        start = end + 1;
    }
}

}  // namespace

bool is_comment(std::string_view line) {
    line = trimmed(line);
    if (!line.starts_with('#')) return false;
    const auto word = line.substr(0, line.find_first_of(" \t,;|"));
    return word != "#N/A" && word != "#NV" && !word.ends_with('!') && !word.ends_with('?');
}

std::size_t split_record(std::string_view text, char delimiter, std::vector<std::string_view>& cells) {
    const auto ends_record = [&](std::size_t at) { return at == text.size() || text[at] == '\n'; };
    const auto ends_cell = [&](std::size_t at) {
        return ends_record(at) || text[at] == delimiter || (delimiter == ' ' && text[at] == '\t');
    };
    const auto is_padding = [&](std::size_t at) {
        return at < text.size() && (text[at] == ' ' || (text[at] == '\t' && delimiter != '\t'));
    };
    cells.clear();
    if (const auto line = text.substr(0, text.find('\n')); delimiter != ' ' && line.find('"') == nowhere) {
        split_plain_line(line, delimiter, cells);
        return line.size();
    }
    for (std::size_t at = 0;; ++at) {
        while (is_padding(at)) ++at;
        if (delimiter == ' ' && ends_record(at)) return at;
        const std::size_t start = at;
        const std::size_t closing = text.substr(at).starts_with('"') ? closing_quote(text, at) : nowhere;
        if (closing != nowhere) at = closing;
        while (!ends_cell(at)) ++at;
        auto cell = trimmed(text.substr(start, at - start));
        if (closing != nowhere && cell.ends_with('"')) cell = trimmed(cell.substr(1, cell.size() - 2));
        cells.push_back(cell);
        if (ends_record(at)) return at;
    }
}

}  // namespace spinwind
