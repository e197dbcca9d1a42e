#include <fmt/format.h>

#include <algorithm>

#include "engine/report/contents/outline.hpp"
#include "engine/report/formats/column_widths.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/text.hpp"
#include "engine/report/formats/xlsx_book.hpp"

namespace spinwind::report {
namespace {

using Style = XlsxBook::Style;

void add_table_sheet(Table table, int number, XlsxBook& book) {
    for (Cells& row : table.rows) {
        for (Cell& cell : row) cell.text = table.is_form && cell.text.empty() ? blank_line : cell.text;
    }
    constexpr std::size_t longest_name = 31;
    auto name = fmt::format("{} {}", number, table.title);
    for (const auto& [phrase, shorter] : {std::pair<std::string_view, const char*>{" of the ", ", "},
                                          {" curve's", ""},
                                          {"Annual energy production", "AEP"},
                                          {"Expanded uncertainty", "Expanded u"},
                                          {"Uncertainty", "u"},
                                          {"Mean conditions", "Means"}}) {
        if (const auto at = name.find(phrase); at != std::string::npos && name.size() > longest_name)
            name.replace(at, phrase.size(), shorter);
    }
    std::vector<std::size_t> widths;
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        std::size_t width = 14;
        for (const auto& row : table.rows) width = std::max(width, row.at(column).text.size() + 2);
        widths.push_back(std::min<std::size_t>(width, 70));
    }
    book.add_sheet(name, widths);
    book.add_row({{fmt::format("Table {}. {}", number, table.title)}}, Style::bold, false);
    book.add_row(words(table.header), Style::header);
    for (std::size_t row = 0; row < table.rows.size(); ++row)
        book.add_row(table.rows[row], row + table.totals >= table.rows.size() ? Style::bold : Style::body);
    book.add_row({}, Style::body);
    book.add_row({{table.note}}, Style::body, false);
}

/// All that is not a table, and the titles of the tables and pictures in their places.
void add_text_sheet(const Document& document, XlsxBook& book) {
    book.add_sheet("Report", {120});
    const auto add = [&book](const std::string& text, Style style = Style::body) {
        book.add_row({{text}}, style);
    };
    add(document.title, Style::bold);
    add(document.subtitle);
    add("Each table has a sheet of its own. The figures and pictures are in the other formats of this "
        "report.");
    for (const auto& [label, value] : document.identification) add(fmt::format("{}: {}", label, value));
    for (const auto& [section, figures, tables, pictures] : outline_of(document)) {
        if (section == &document.plots) continue;
        add("");
        add(section->title, Style::header);
        for (const auto& paragraph : section->paragraphs) add(paragraph);
        for (const OutlineItem& table : tables) add(table.heading());
        for (const OutlineItem& picture : pictures) add(picture.heading());
        for (const auto& listing : section->listings) {
            add(listing.title, Style::bold);
            for (const auto& line : lines_of(listing.text)) add(line);
        }
    }
}

}  // namespace

std::string to_xlsx(const Document& document) {
    XlsxBook book;
    add_text_sheet(document, book);
    int tables = 0;
    for (const Section* section : document.sections()) {
        for (const auto& table : section->tables) add_table_sheet(table, ++tables, book);
    }
    return book.bytes();
}

}  // namespace spinwind::report
