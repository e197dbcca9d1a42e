#include <fmt/format.h>

#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/outline.hpp"
#include "engine/report/formats/column_widths.hpp"
#include "engine/report/formats/drawing.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/text.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::report {
namespace {

/// On one line, and with nothing in it that CommonMark, GitHub or pandoc reads as markup. pandoc would also
/// turn
/// "--", "..." and quotes into other characters. It drops <br> in a Word document, so a space stands before
/// that.
std::string markdown_text(std::string_view text) {
    std::string result;
    char before = 0;
    for (const char letter : xml_text(text)) {
        if (std::string_view("\\`*_[]|~#$^@{}'").find(letter) != std::string_view::npos ||
            (letter == before && (letter == '-' || letter == '.')))
            result += '\\';
        result += letter == '\n' ? " <br>" : std::string(1, letter);
        before = letter;
    }
    return result;
}

/// A start such as "1.", "a)" or "-" would make it a list.
std::string markdown_line(const std::string& text) {
    std::string line = markdown_text(trimmed(text));
    if (line.find_first_of("-+:%(=") == 0) return '\\' + line;
    const std::size_t word_end = std::min(line.find(' '), line.size());
    if (word_end > 1 && (line[word_end - 1] == '.' || line[word_end - 1] == ')') &&
        line[word_end - 2] != '\\')
        line.insert(word_end - 1, "\\");
    return line;
}

/// Outside a table, a line break has a form that pandoc keeps.
std::string markdown_paragraph(std::string_view text) {
    auto lines = gather(lines_of(text), markdown_line);
    while (!lines.empty() && lines.back().empty()) lines.pop_back();
    return lines.empty() ? "" : joined(lines, "\\\n") + "\n\n";
}

/// As paragraphs, because a row of a table is too low to sign in.
std::string markdown_form(const Table& table, const OutlineItem& item) {
    std::string text = fmt::format("### {}\n\n", markdown_text(item.heading()));
    for (const Cells& row : table.rows) {
        std::vector<std::string> blanks;
        text += fmt::format("**{}:**", markdown_text(row.at(0).text));
        for (std::size_t column = 1; column < row.size(); ++column) {
            if (row[column].text.empty()) {
                blanks.push_back(markdown_text(table.header.at(column) + ": " + blank_line));
            } else {
                text += " " + markdown_text(row[column].text);
            }
        }
        text += "\n\n&nbsp;\n\n" + joined(blanks, " ") + "\n\n";
    }
    return text + markdown_paragraph(table.note);
}

/// pandoc takes the widths of the columns from the numbers of hyphens below the header.
std::string markdown_table(const Table& table, const OutlineItem& item) {
    if (table.is_form) return markdown_form(table, item);
    constexpr double characters_in_line = 76;  // in Word, with pandoc's own styles
    const auto widths = column_widths(table, characters_in_line);
    std::string text = fmt::format("### {}\n\n|", markdown_text(item.heading()));
    std::string rule = "|";
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        text += fmt::format(" {} |", markdown_text(table.header[column]));
        rule += std::string(std::max(std::lround(100 * widths[column]) - 1, 2L), '-') +
                (table.holds_numbers(column) ? ":|" : "-|");
    }
    text += "\n" + rule + "\n";
    for (const auto& row : table.rows) {
        for (const auto& cell : row) text += fmt::format("| {} ", markdown_text(cell.text));
        text += "|\n";
    }
    return text + "\n" + markdown_paragraph(table.note);
}

std::string markdown_listing(const Listing& listing) {
    std::string fence = "```";
    while (listing.text.find(fence) != std::string::npos) fence += fence;
    return fmt::format("### {}\n\n{}\n{}\n{}\n\n", markdown_text(listing.title), fence,
                       joined(lines_of(listing.text), "\n"), fence);
}

/// pandoc and Word need no other program for PNG. With SVG, they take the letters from the reader's own
/// fonts.
Image image_of(const Plot& plot) {
    const Drawing drawing = drawing_of(plot);
    if (auto png = to_png(drawing)) return {"png", std::move(*png)};
    std::string svg = to_svg(drawing);
    svg.insert(svg.find(' '), fmt::format(R"( xmlns="http://www.w3.org/2000/svg" width="{}" height="{}")",
                                          drawing.width, drawing.height));
    return {"svg+xml", std::move(svg)};
}

/// The caption is in the image's paragraph, so that pandoc does not add one of its own.
std::string markdown_image(const std::string& heading, const std::string& label, const Image& image,
                           const std::string& caption, const ImageLinker& link) {
    return fmt::format("### {}\n\n![{}]({})\\\n{}", markdown_text(heading), label, link(label, image),
                       markdown_paragraph(caption.empty() ? label : caption));
}

std::string markdown_header(const Document& document, const std::vector<OutlineSection>& outline) {
    std::string text =
        fmt::format("# {}\n\n{}", markdown_text(document.title), markdown_paragraph(document.subtitle));
    for (const auto& [label, value] : document.identification)
        text += fmt::format("**{}:** {}", label, markdown_paragraph(value));
    text += "## Contents\n\n";
    for (const OutlineSection& part : outline) {
        text += fmt::format("- [{}](#{})\n", part.section->title, anchor_of(part.section->title));
        for (const OutlineItem& item : part.items())
            text += "    - " + markdown_text(in_contents(item.heading())) + "\n";
    }
    return text + "\n";
}

std::string markdown_section(const OutlineSection& part, const ImageLinker& link) {
    const Section& section = *part.section;
    std::string text = fmt::format("## {}\n\n", section.title);
    for (const auto& paragraph : section.paragraphs) text += markdown_paragraph(paragraph);
    std::vector<Image> drawn(section.plots.size());
    mann::parallel_for(drawn.size(), [&](std::size_t i) { drawn[i] = image_of(section.plots[i]); });
    for (std::size_t i = 0; i < drawn.size(); ++i) {
        const OutlineItem& item = part.figures[i];
        text += markdown_image(item.heading(), item.label, drawn[i], section.plots[i].caption, link);
    }
    for (std::size_t i = 0; i < section.tables.size(); ++i)
        text += markdown_table(section.tables[i], part.tables[i]);
    for (std::size_t i = 0; i < section.pictures.size(); ++i) {
        const auto& [label, caption] = part.pictures[i];
        text += markdown_image(label, label, section.pictures[i].on_page(), caption, link);
    }
    for (const auto& listing : section.listings) text += markdown_listing(listing);
    return text;
}

}  // namespace

std::string to_markdown(const Document& document, const ImageLinker& link) {
    const auto outline = outline_of(document);
    std::string text = markdown_header(document, outline);
    for (const OutlineSection& part : outline) text += markdown_section(part, link);
    text.pop_back();
    return text;
}

}  // namespace spinwind::report
