#include <fmt/format.h>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/outline.hpp"
#include "engine/report/formats/column_widths.hpp"
#include "engine/report/formats/drawing.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/latex_text.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

constexpr const char* latex_preamble =
    R"(% Written by spinwind, for pdflatex. Run it twice, in this folder, to get the contents and the page numbers.
\documentclass[a4paper,10pt]{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[margin=18mm]{geometry}
\usepackage{array,booktabs,color,graphicx,longtable}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{\dimexpr#1\linewidth-2\tabcolsep}}
\newcolumntype{R}[1]{>{\raggedleft\arraybackslash}p{\dimexpr#1\linewidth-2\tabcolsep}}
\setlength\tabcolsep{3pt}
\setlength\parindent{0pt}
\setlength\parskip{4pt}
\setlength\LTleft{0pt}
\setlength\LTpost{2pt}
\newcommand\heading[1]{\par\ifdim\dimexpr\pagegoal-\pagetotal<14\baselineskip\newpage\fi\section*{#1}}
\setlength\unitlength{1bp}
\newcommand\plot[2]{\begin{minipage}[t]{.485\linewidth}\raggedright\vspace{0pt}\resizebox{\linewidth}{!}{#1}\par
  \smallskip\footnotesize#2\par\bigskip\end{minipage}}
\makeatletter
\newcommand\entry[3]{\csname l@#1\endcsname{#2}{\pageref{#3}}}
\renewcommand\@oddfoot{\footnotesize\reportname\hfill Page \thepage\ of \pageref{end-of-report}}
\makeatother
\raggedright
\frenchspacing
)";

struct LetterSize {
    const char* command;
    double characters_in_line;
};

LetterSize letter_size(const Table& table) {
    constexpr LetterSize usual{"footnotesize", 108};
    return room_for_words(table) <= usual.characters_in_line ? usual : LetterSize{"scriptsize", 115};
}

std::string column_types(const Table& table, double characters_in_line) {
    const auto widths = column_widths(table, characters_in_line);
    std::string types;
    for (std::size_t column = 0; column < widths.size(); ++column)
        types +=
            fmt::format("{}{{{:.3f}}}", table.holds_numbers(column) ? 'R' : 'L', widths[column] - 0.0005);
    return types;
}

std::string page_mark(const std::string& name) {
    return fmt::format("\\label{{{}}}", anchor_of(name));
}

/// LaTeX's own contents are empty in the first run, so the page numbers would still be wrong after the
/// second.
std::string latex_contents(const std::vector<OutlineSection>& outline) {
    const auto entry = [](const char* level, const std::string& title, const std::string& name) {
        return fmt::format("\\entry{{{}}}{{{}}}{{{}}}\n", level, latex_text(in_contents(title)),
                           anchor_of(name));
    };
    std::string text = "\\renewcommand\\tableofcontents{\\section*{Contents}{\\small\\parskip=0pt\n";
    for (const OutlineSection& part : outline) {
        text += entry("section", part.section->title, part.section->title);
        for (const OutlineItem& item : part.items()) text += entry("subsection", item.heading(), item.label);
    }
    return text + "}}\n\\tableofcontents\n\n";
}

/// Each row has room above it for a signature.
std::string latex_form_row(const Cells& cells) {
    const auto texts = gather(cells, [](const Cell& cell) {
        return R"(\rule{0pt}{13mm})" + (cell.text.empty() ? R"(\hrulefill\mbox{})" : latex_text(cell.text));
    });
    return joined(texts, " & ") + " \\\\\n";
}

std::string latex_row(const Cells& cells) {
    std::vector<std::string> texts;
    for (const auto& cell : cells)
        texts.push_back(cell.is_number() && cell.text.starts_with('-') ? "$-$" + cell.text.substr(1)
                                                                       : latex_text(cell.text));
    return fmt::format("{} \\\\\n", joined(texts, " & "));
}

/// A row cannot be broken across pages, so a long text goes on in rows of its own.
std::vector<Cells> breakable_rows(const Cells& cells) {
    constexpr std::size_t most_characters = 600;
    std::vector<Cells> rows{cells};
    for (std::size_t column = 0; column < cells.size(); ++column) {
        std::vector<std::string> pieces;
        for (const auto& line : lines_of(cells[column].text)) {
            pieces.emplace_back();
            for (const auto character : characters_of(line)) {
                if (pieces.back().size() > (character == " " ? 1 : 2) * most_characters)
                    pieces.emplace_back();
                if (character != " " || !pieces.back().empty()) pieces.back() += character;
            }
        }
        rows.resize(std::max(rows.size(), pieces.size()), Cells(cells.size()));
        for (std::size_t row = 0; row < pieces.size(); ++row) rows[row][column].text = pieces[row];
    }
    return rows;
}

std::string latex_table(const Table& table, const OutlineItem& item) {
    const auto head = [&](const std::string& more) {
        return fmt::format(
            "\\multicolumn{{{}}}{{@{{}}l}}{{\\rlap{{\\parbox[b]{{\\linewidth}}{{\\bfseries {}{}}}}}}} "
            "\\\\\n\\toprule\n{}\\midrule\n",
            table.header.size(), latex_text(item.heading()), more, latex_row(words(table.header)));
    };
    const LetterSize size = letter_size(table);
    std::string text =
        fmt::format("{{\\{}\n\\begin{{longtable}}{{{}}}\n{}\\endfirsthead\n{}\\endhead\n{}\\endfoot\n",
                    size.command, column_types(table, size.characters_in_line), head(page_mark(item.label)),
                    head(" (continued)"), table.is_form ? "" : "\\bottomrule\n");
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        if (table.starts_totals(row)) text += "\\midrule\n";
        if (table.is_form) {
            text += latex_form_row(table.rows[row]);
        } else {
            for (const auto& cells : breakable_rows(table.rows[row])) text += latex_row(cells);
        }
    }
    return text + fmt::format("\\end{{longtable}}\n\\footnotesize {}\\par}}\n\n", latex_text(table.note));
}

std::string latex_listing(const Listing& listing) {
    std::string text = fmt::format("\\subsection*{{{}}}\n{{\\ttfamily\\footnotesize\\parskip=0pt\n",
                                   latex_text(listing.title));
    for (const auto& line : lines_of(listing.text))
        text += fmt::format("\\mbox{{}}{}\\par\n", latex_text(line));
    return text + "}\n\n";
}

std::string latex_header(const Document& document) {
    std::string text = fmt::format("{{\\LARGE\\bfseries {}\\par}}\n{}\n\n", latex_text(document.title),
                                   latex_text(document.subtitle));
    for (const auto& [label, value] : document.identification)
        text += fmt::format("\\hangindent=32mm\\makebox[32mm][l]{{\\bfseries {}}}{}\\par\n", label,
                            latex_text(value));
    return text;
}

std::string latex_section(const OutlineSection& part, const ImageLinker& link) {
    const Section& section = *part.section;
    std::string text = fmt::format("\\heading{{{}}}{}\n", section.title, page_mark(section.title));
    for (const auto& paragraph : section.paragraphs) text += latex_text(paragraph) + "\n\n";
    for (std::size_t i = 0; i < section.plots.size(); ++i) {
        const bool ends_line = i % 2 == 1 || i + 1 == section.plots.size();
        text += fmt::format("\\plot{{{}}}\n{{\\textbf{{{}.}}{} {}}}{}\n",
                            to_latex_picture(drawing_of(section.plots[i])),
                            latex_text(part.figures[i].heading()), page_mark(part.figures[i].label),
                            latex_text(section.plots[i].caption), ends_line ? "\\par" : "\\hfill");
    }
    for (std::size_t i = 0; i < section.tables.size(); ++i)
        text += latex_table(section.tables[i], part.tables[i]);
    for (std::size_t i = 0; i < section.pictures.size(); ++i) {
        const OutlineItem& item = part.pictures[i];
        text += fmt::format(
            "\\bigskip\\includegraphics[width=\\linewidth,height={}mm,keepaspectratio]{{{}}}\\\\*\n{{"
            "\\footnotesize\\textbf{{{}.}}{} {}\\par}}\n\n",
            section.pictures[i].height_mm, link(item.label, section.pictures[i].on_page()), item.label,
            page_mark(item.label), latex_text(item.title));
    }
    for (const auto& listing : section.listings) text += latex_listing(listing);
    return text;
}

}  // namespace

std::string to_latex(const Document& document, const ImageLinker& link) {
    std::string body = fmt::format("\\newcommand\\reportname{{{}}}\n", latex_text(document.page_footer));
    const auto outline = outline_of(document);
    body += latex_header(document) + latex_contents(outline);
    for (const OutlineSection& part : outline) body += latex_section(part, link);
    return latex_preamble + latex_characters(body) + "\\begin{document}\n" + body +
           "\\label{end-of-report}\n\\end{document}\n";
}

}  // namespace spinwind::report
