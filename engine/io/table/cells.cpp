#include "engine/io/table/cells.hpp"

#include "engine/core/words.hpp"
#include "engine/io/table/eight_bytes.hpp"

namespace spinwind {
namespace {

constexpr auto nowhere = std::string_view::npos;

/// The quote that closes the one at `opening`; two in a row stand for one.
std::size_t closing_quote(std::string_view text, std::size_t opening) {
    std::size_t at = text.find('"', opening + 1);
    while (at != nowhere && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
    return at;
}

/// The common case, quickly: every `delimiter` ends a cell.
void split_plain_line(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
    const auto is_solid = [](char letter) { return letter > ' ' && letter <= '~'; };
    const char* start = line.data();
    const auto end_cell = [&](const char* end) {
        const auto& cell = cells.emplace_back(start, end);
        if (!cell.empty() && !(is_solid(*start) && is_solid(end[-1]))) cells.back() = trimmed(cell);
        start = end + 1;
    };
    for (std::size_t first = 0; first < line.size(); first += 64) {
        const auto stretch = line.substr(first, 64);
        std::uint64_t delimiters = 0;
        std::size_t at = 0;
        for (; at + 8 <= stretch.size(); at += 8)
            delimiters |= eight_bytes::places(eight_bytes::load(&stretch[at]), delimiter) << at;
        for (; at < stretch.size(); ++at)
            delimiters |= static_cast<std::uint64_t>(stretch[at] == delimiter) << at;
        for (; delimiters != 0; delimiters &= delimiters - 1)
            end_cell(&stretch[std::countr_zero(delimiters)]);
    }
    end_cell(line.data() + line.size());
}

/// False unless each cell has no quote or one at either end, so that none hides a delimiter.
bool split_at_every(char delimiter, std::string_view line, std::vector<std::string_view>& cells) {
    split_plain_line(line, delimiter, cells);
    if (line.find('"') == nowhere) return true;
    for (auto& cell : cells) {
        if (!cell.starts_with('"')) continue;
        if (cell.find('"', 1) != cell.size() - 1) return false;
        cell = trimmed(cell.substr(1, cell.size() - 2));
    }
    return true;
}

}  // namespace

bool is_error_value(std::string_view cell) {
    const auto word = cell.substr(0, cell.find_first_of(" \t,;|"));
    return word.starts_with('#') &&
           (is_listed(word, "|#N/A|#NV|#N/D|#N/B|#I/T|#Н/Д|") || word.ends_with('!') || word.ends_with('?'));
}

bool is_comment(std::string_view line) {
    line = trimmed(line);
    return line.starts_with('#') && !is_error_value(line);
}

void split_through_quotes(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
    cells.clear();
    split_plain_line(line, delimiter, cells);
    for (auto& cell : cells) {
        if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"'))
            cell = trimmed(cell.substr(1, cell.size() - 2));
    }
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
    const auto line = text.substr(0, text.find('\n'));
    if (delimiter != ' ' && split_at_every(delimiter, line, cells)) return line.size();
    cells.clear();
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
