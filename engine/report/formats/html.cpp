#include <fmt/format.h>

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
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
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
table { border-collapse: collapse; border-top: 1.5px solid; border-bottom: 1.5px solid; min-width: 60%; font-size: .93em }
th, td { padding: .12em .5em; text-align: left; vertical-align: top }
th { vertical-align: bottom; border-bottom: 1px solid }
tr, .short { break-inside: avoid }
tbody tr:nth-child(even) { background: #f3f3f3 }
.n { text-align: right; font-variant-numeric: tabular-nums }
td.n { white-space: nowrap }
.total { font-weight: bold; border-top: 1px solid }
.total td { white-space: nowrap }
.total + .total { border-top: none }
pre { font-size: .8em; border-left: 2px solid #999; padding-left: 1em }
@media screen { section > div { overflow-x: auto } }
@media screen and (max-width: 40em) { figure { width: 98% } }
@media print { body { font-size: 9.5pt; max-width: none; margin: 0; padding: 0 } }
</style>
)";

std::string html_row(const Table& table, std::size_t row, const std::vector<bool>& numeric) {
    std::string text = row + table.totals >= table.rows.size() ? R"(<tr class="total">)" : "<tr>";
    for (std::size_t column = 0; column < numeric.size(); ++column) {
        const auto& cell = table.rows[row].at(column).text;
        const char* of_text = cell.size() > 45 ? R"( class="long")" : "";
        text += fmt::format("<td{}>{}</td>", numeric[column] ? R"( class="n")" : of_text, xml_text(cell));
    }
    return text + "</tr>\n";
}

std::string html_table(const Table& table, int number) {
    std::string text =
        fmt::format("<div{}><table>\n<caption>Table {}. {}</caption>\n<thead><tr>",
                    table.rows.size() <= 22 ? R"( class="short")" : "", number, xml_text(table.title));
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

}  // namespace

std::string to_html(const Document& document) {
    std::string text = fmt::format(
        "{}<title>{}</title>\n</head>\n<body>\n<header><h1>{}</h1><p>{}</p></header>\n", page_head,
        xml_text(document.title), xml_text(document.title), xml_text(document.subtitle));
    int figures = 0;
    int tables = 0;
    for (const Section* section : document.sections()) {
        if (section->has_only_plots() && section->plots.empty()) continue;
        text += fmt::format("<section>\n<h2>{}</h2>\n", section->title);
        for (const auto& paragraph : section->paragraphs)
            text += fmt::format("<p>{}</p>\n", xml_text(paragraph));
        const auto& plots = section->plots;
        std::vector<std::string> pictures(plots.size());
        mann::parallel_for(plots.size(), [&](std::size_t i) { pictures[i] = to_svg(plots[i]); });
        // With no space between them, so that two fit on a line.
        for (std::size_t i = 0; i < plots.size(); ++i) {
            text += fmt::format("<figure>\n{}<figcaption><b>Figure {}. {}.</b> {}</figcaption>\n</figure>",
                                pictures[i], ++figures, xml_text(plots[i].title), xml_text(plots[i].caption));
        }
        for (const auto& table : section->tables) text += html_table(table, ++tables);
        for (const auto& listing : section->listings)
            text +=
                fmt::format("<h3>{}</h3>\n<pre>{}</pre>\n", xml_text(listing.title), xml_text(listing.text));
        text += "</section>\n";
    }
    return text + "</body>\n</html>\n";
}

}  // namespace spinwind::report
