#include <fmt/format.h>

#include "engine/core/words.hpp"
#include "engine/report/contents/outline.hpp"
#include "engine/report/formats/column_widths.hpp"
#include "engine/report/formats/drawing.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/text.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::report {
namespace {

constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
@page { size: A4; margin: 16mm 15mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif } }
body { font: 15px/1.4 Helvetica, Arial, sans-serif; color: #111; background: #fff; max-width: 62em; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.8em; margin: 0 }
h2 { font-size: 1.3em; border-bottom: 1px solid #999; margin-top: 1.6em; break-after: avoid }
h3, caption { font-size: 1em; font-weight: bold; text-align: left; margin: 1.5em 0 .3em; break-after: avoid }
section { orphans: 1; widows: 1 } /* a row of figures counts as a line */
p, pre, td { orphans: 2; widows: 2 }
h1, p, td, pre { white-space: pre-wrap }
h1, p, pre, .long { overflow-wrap: anywhere }
header p, figcaption, .note { color: #444 }
figcaption, .note { font-size: .87em }
.note { margin: .3em 0; break-before: avoid }
figure { display: inline-block; vertical-align: top; width: 48%; margin: 0 1% 1.5em; break-inside: avoid }
svg { width: 100%; height: auto; display: block }
figure.picture { display: block; width: auto; margin: 1.5em 0 }
img { display: block; image-orientation: none; max-width: 100%; margin-bottom: .3em }
figure.picture figcaption, dd { white-space: pre-wrap; overflow-wrap: anywhere }
dl { display: grid; grid-template-columns: max-content auto; gap: .15em 1.5em }
dt { font-weight: bold }
dd { margin: 0 }
nav > ul { columns: 2; column-gap: 2.5em; font-size: .87em }
nav ul { list-style: none; margin: 0; padding: 0 }
nav > ul > li > a { font-weight: bold; display: block; margin-top: .3em; break-after: avoid }
nav ul ul li { padding-left: 2em; text-indent: -1em; break-inside: avoid; overflow-wrap: anywhere }
nav a { color: inherit; text-decoration: none }
nav a:hover { text-decoration: underline }
.form { width: 100%; border: none; border-collapse: separate; border-spacing: .8em 0 }
.form tbody tr:nth-child(even) { background: none }
.form td { height: 3.6em; vertical-align: bottom }
.form td:empty { width: 27%; border-bottom: 1px solid }
#signatures { break-inside: avoid }
table { border-collapse: collapse; border-top: 1.5px solid; border-bottom: 1.5px solid; min-width: 60%; font-size: .93em }
th, td { padding: .12em .5em; text-align: left; vertical-align: top }
th { vertical-align: bottom; border-bottom: 1px solid }
tr, .short { break-inside: avoid }
thead { break-after: avoid }
tbody tr:nth-child(even) { background: #f3f3f3 }
.n { text-align: right; font-variant-numeric: tabular-nums }
td.n, .word, .form td:first-child { white-space: nowrap }
.total { font-weight: bold; border-top: 1px solid }
.total td { white-space: nowrap }
.total + .total { border-top: none }
pre { font-size: .8em; border-left: 2px solid #999; padding-left: 1em }
@media screen { section > div { overflow-x: auto } img { max-height: 90vh !important } }
@media screen and (max-width: 40em) { figure { width: 98% } nav > ul { columns: 1 } }
@media print { body { font-size: 9.5pt; max-width: none; margin: 0; padding: 0 } tr { font-size: var(--printed, 1em) } }
)";

/// A date or a serial number must not be broken at its hyphens.
const char* class_of_text(const std::string& text) {
    if (text.size() > 45) return R"( class="long")";
    return text.size() <= 12 && text.find('-') != std::string::npos ? R"( class="word")" : "";
}

std::string html_row(const Table& table, std::size_t row, const std::vector<bool>& numeric) {
    std::string text = row + table.totals >= table.rows.size() ? R"(<tr class="total">)" : "<tr>";
    for (std::size_t column = 0; column < numeric.size(); ++column) {
        const auto& cell = table.rows[row].at(column).text;
        text += fmt::format("<td{}>{}</td>", numeric[column] ? R"( class="n")" : class_of_text(cell),
                            xml_text(cell));
    }
    return text + "</tr>\n";
}

/// A browser breaks no words of a header, so a wide table needs smaller letters to fit on A4.
std::string printed_size(const Table& table) {
    constexpr double characters_in_line = 107;  // of DejaVu Sans, a wide font that may replace Helvetica
    constexpr std::size_t columns_that_always_fit = 5;
    if (table.header.size() <= columns_that_always_fit) return "";
    const double size = characters_in_line / room_for_words(table);
    return size < 1 ? fmt::format(R"( style="--printed:{:.2f}em")", size) : "";
}

std::string html_table(const Table& table, const OutlineItem& item) {
    std::string text =
        fmt::format("<div id=\"{}\"{}><table{}>\n<caption>{}</caption>\n<thead><tr>", anchor_of(item.label),
                    table.rows.size() <= 20 ? R"( class="short")" : "",
                    table.is_form ? R"( class="form")" : printed_size(table), xml_text(item.heading()));
    std::vector<bool> numeric;
    for (const auto& name : table.header) {
        numeric.push_back(table.holds_numbers(numeric.size()));
        text += fmt::format("<th{}>{}</th>", numeric.back() ? R"( class="n")" : "", xml_text(name));
    }
    text += "</tr></thead>\n<tbody>\n";
    for (std::size_t row = 0; row < table.rows.size(); ++row) text += html_row(table, row, numeric);
    text += "</tbody></table>\n";
    if (!table.note.empty()) text += fmt::format("<p class=\"note\">{}</p>\n", xml_text(table.note));
    return text + "</div>\n";
}

/// All but letters and digits is given by its code, so that the text can end neither the string nor the
/// style.
std::string css_string(const std::string& text) {
    std::string result;
    for (const char letter : text)
        result +=
            is_letter(letter) || is_digit(letter) ? std::string(1, letter) : fmt::format("\\{:x} ", letter);
    return '"' + result + '"';
}

std::string html_header(const Document& document) {
    std::string text =
        fmt::format("<header><h1>{}</h1><p>{}</p>", xml_text(document.title), xml_text(document.subtitle));
    if (document.identification.empty()) return text + "</header>\n";
    text += "\n<dl>\n";
    for (const auto& [label, value] : document.identification)
        text += fmt::format("<dt>{}</dt><dd>{}</dd>\n", label, xml_text(value));
    return text + "</dl></header>\n";
}

std::string html_contents(const std::vector<OutlineSection>& outline) {
    const auto link = [](const std::string& target, const std::string& words) {
        return fmt::format(R"(<a href="#{}">{}</a>)", anchor_of(target), xml_text(in_contents(words)));
    };
    std::string text = "<nav>\n<h2>Contents</h2>\n<ul>\n";
    for (const OutlineSection& part : outline) {
        text += "<li>" + link(part.section->title, part.section->title) + "<ul>\n";
        for (const OutlineItem& item : part.items())
            text += "<li>" + link(item.label, item.heading()) + "</li>\n";
        text += "</ul></li>\n";
    }
    return text + "</ul>\n</nav>\n";
}

std::string html_section(const OutlineSection& part) {
    const Section& section = *part.section;
    std::string text =
        fmt::format("<section id=\"{}\">\n<h2>{}</h2>\n", anchor_of(section.title), section.title);
    for (const auto& paragraph : section.paragraphs) text += fmt::format("<p>{}</p>\n", xml_text(paragraph));
    std::vector<std::string> drawn(section.plots.size());
    mann::parallel_for(drawn.size(), [&](std::size_t i) { drawn[i] = to_svg(drawing_of(section.plots[i])); });
    // With no space between them, so that two fit on a line.
    for (std::size_t i = 0; i < drawn.size(); ++i) {
        text += fmt::format("<figure id=\"{}\">\n{}<figcaption><b>{}.</b> {}</figcaption>\n</figure>",
                            anchor_of(part.figures[i].label), drawn[i], xml_text(part.figures[i].heading()),
                            xml_text(section.plots[i].caption));
    }
    for (std::size_t i = 0; i < section.tables.size(); ++i)
        text += html_table(section.tables[i], part.tables[i]);
    for (std::size_t i = 0; i < section.pictures.size(); ++i) {
        const auto& [label, caption] = part.pictures[i];
        text += fmt::format(
            "<figure id=\"{0}\" class=\"picture\"><img alt=\"{1}\" style=\"max-height: {4}mm\" "
            "src=\"{2}\"><figcaption><strong>{1}.</strong> {3}</figcaption></figure>\n",
            anchor_of(label), label, section.pictures[i].image.data_url(), xml_text(caption),
            section.pictures[i].height_mm);
    }
    for (const auto& listing : section.listings)
        text += fmt::format("<h3>{}</h3>\n<pre>{}</pre>\n", xml_text(listing.title), xml_text(listing.text));
    return text + "</section>\n";
}

}  // namespace

std::string to_html(const Document& document) {
    const auto outline = outline_of(document);
    std::string text = page_head;
    if (!document.page_footer.empty())
        text += fmt::format("@page {{ @bottom-left {{ content: {}; font: 8pt sans-serif }} }}\n",
                            css_string(document.page_footer));
    text += fmt::format("</style>\n<title>{}</title>\n</head>\n<body>\n", xml_text(document.title));
    text += html_header(document) + html_contents(outline);
    for (const OutlineSection& part : outline) text += html_section(part);
    return text + "</body>\n</html>\n";
}

}  // namespace spinwind::report
