#include <fmt/format.h>

#include "engine/core/words.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

/// On one line, and with nothing in it that CommonMark or GitHub reads as markup.
std::string markdown_text(std::string_view text) {
    std::string result;
    for (const char letter : xml_text(text)) {
        if (std::string_view("\\`*_[]|~#$").find(letter) != std::string_view::npos) result += '\\';
        result += letter == '\n' ? "<br>" : std::string(1, letter);
    }
    return result;
}

std::string markdown_table(const Table& table, int number) {
    std::string text = fmt::format("### Table {}. {}\n\n|", number, markdown_text(table.title));
    std::string rule = "|";
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        text += fmt::format(" {} |", markdown_text(table.header[column]));
        rule += table.holds_numbers(column) ? "--:|" : "---|";
    }
    text += "\n" + rule + "\n";
    for (const auto& row : table.rows) {
        for (const auto& cell : row) text += fmt::format("| {} ", markdown_text(cell.text));
        text += "|\n";
    }
    return text + (table.note.empty() ? "\n" : "\n" + markdown_text(table.note) + "\n\n");
}

std::string markdown_listing(const Listing& listing) {
    std::string fence = "```";
    while (listing.text.find(fence) != std::string::npos) fence += fence;
    return fmt::format("### {}\n\n{}\n{}\n{}\n\n", markdown_text(listing.title), fence,
                       joined(lines_of(listing.text), "\n"), fence);
}

}  // namespace

std::string to_markdown(const Document& document) {
    std::string text =
        fmt::format("# {}\n\n{}\n\n", markdown_text(document.title), markdown_text(document.subtitle));
    int tables = 0;
    for (const Section* section : document.sections()) {
        if (section->has_only_plots()) continue;
        text += fmt::format("## {}\n\n", section->title);
        for (const auto& paragraph : section->paragraphs) text += markdown_text(paragraph) + "\n\n";
        for (const auto& table : section->tables) text += markdown_table(table, ++tables);
        for (const auto& listing : section->listings) text += markdown_listing(listing);
    }
    text.pop_back();
    return text;
}

}  // namespace spinwind::report
