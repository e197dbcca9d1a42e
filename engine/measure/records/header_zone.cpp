#include "engine/measure/records/header_zone.hpp"

#include <algorithm>

#include "engine/core/time_words.hpp"
#include "engine/core/words.hpp"

namespace spinwind::measure {
namespace {

/// At its end. An unknown word in capitals counts only where a zone is expected.
bool ends_in_other_zone(std::string_view text, bool expects_zone) {
    text = text.substr(0, text.find_last_not_of(" \t,;\")]") + 1);
    const auto zone = split_zone(text.substr(text.find_last_of("([_") + 1));
    if (zone.offset) return *zone.offset != Duration{} && (expects_zone || !is_digit(text.back()));
    return expects_zone && !zone.name.empty() && zone.name.find("UTC") == std::string_view::npos;
}

/// As in "UTC+1" or "GMT -05:00", anywhere in the text.
bool has_other_offset(std::string text) {
    std::erase(text, ' ');
    for (const char* start : {"UTC+", "UTC-", "GMT+", "GMT-"}) {
        const auto at = text.find(start);
        const auto digit = at == std::string::npos ? at : text.find_first_not_of("0:", at + 4);
        if (digit != std::string::npos && is_digit(text[digit])) return true;
    }
    return false;
}

bool states_other_zone(const std::string& line) {
    const std::string lower = lowercase(line);
    const auto has = [&lower](const char* word) { return lower.find(word) != std::string::npos; };
    if (!has("time") && !has("zeit")) return false;
    const std::string value(trimmed(std::string_view(line).substr(line.find_first_of(":=\t,;") + 1)));
    return has_other_offset(line) ||
           (has("zone") && (ends_in_other_zone(value, true) || has_other_offset("UTC" + value)));
}

}  // namespace

std::size_t line_with_zone(const TableHeader& header, std::span<const std::size_t> column_indices) {
    const std::size_t index = column_indices.back();
    const auto names_zone = [](const std::string& cell) {
        return has_other_offset(cell) || ends_in_other_zone(cell, cell.ends_with(')') || cell.ends_with(']'));
    };
    if (names_zone(header.names[index])) return header.line;
    for (const auto& [line, cells] : header.unit_rows) {
        if (index < cells.size() && names_zone(cells[index])) return line;
    }
    for (std::size_t line = 1; line < header.line && line <= header.preamble.size(); ++line) {
        if (states_other_zone(header.preamble[line - 1])) return line;
    }
    return 0;
}

}  // namespace spinwind::measure
