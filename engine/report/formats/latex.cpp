#include <fmt/format.h>

#include <numeric>

#include "engine/core/words.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/latex_text.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

constexpr const char* latex_preamble =
    R"(% Written by spinwind, for pdflatex. Run it twice to align the tables.
\documentclass[a4paper,10pt]{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[margin=18mm]{geometry}
\usepackage{array,booktabs,longtable}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{\dimexpr#1\linewidth-2\tabcolsep}}
\newcolumntype{R}[1]{>{\raggedleft\arraybackslash}p{\dimexpr#1\linewidth-2\tabcolsep}}
\setlength\tabcolsep{3pt}
\setlength\parindent{0pt}
\setlength\parskip{4pt}
\setlength\LTleft{0pt}
\setlength\LTpost{2pt}
\newcommand\heading[1]{\par\ifdim\dimexpr\pagegoal-\pagetotal<14\baselineskip\newpage\fi\section*{#1}}
\raggedright
\frenchspacing
)";

double longest_word(std::string_view text) {
    double longest = 0;
    double length = 0;
    for (const auto character : characters_of(text)) {
        length = character == " " ? 0 : length + 1;
        longest = std::max(longest, length);
    }
    return longest;
}

/// Each column gets room for its words. What is left of the line goes to those whose cells would wrap.
std::string column_types(const Table& table) {
    constexpr double line = 108;  // in characters
    constexpr double gap = 2.5;
    std::vector<double> least;
    std::vector<double> more;
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        double word = longest_word(table.header[column]);
        double cell = std::min<double>(14, static_cast<double>(table.header[column].size()));
        for (const auto& row : table.rows) {
            word = std::max(word, longest_word(row.at(column).text));
            cell = std::max(cell, static_cast<double>(row[column].text.size()));
        }
        least.push_back(1.1 * std::min(word, 17.0) + gap);
        more.push_back(std::clamp(cell + gap - least.back(), 0.0, line));
    }
    const double needed = std::reduce(least.begin(), least.end());
    const double granted =
        std::clamp((line - needed) / (std::reduce(more.begin(), more.end()) + 1e-9), 0.0, 1.0);
    std::string types;
    for (std::size_t column = 0; column < least.size(); ++column) {
        types += fmt::format("{}{{{:.3f}}}", table.holds_numbers(column) ? 'R' : 'L',
                             (least[column] + granted * more[column]) / std::max(line, needed) - 0.0005);
    }
    return types;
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

std::string latex_table(const Table& table, int number) {
    const auto head = [&](const char* more) {
        return fmt::format(
            "\\multicolumn{{{}}}{{@{{}}l}}{{\\rlap{{\\parbox[b]{{\\linewidth}}{{\\bfseries Table {}. "
            "{}{}}}}}}} \\\\\n\\toprule\n{}\\midrule\n",
            table.header.size(), number, latex_text(table.title), more, latex_row(words(table.header)));
    };
    std::string text = fmt::format(
        "{{\\footnotesize\n\\begin{{longtable}}{{{}}}\n{}\\endfirsthead\n{}"
        "\\endhead\n\\bottomrule\n\\endfoot\n",
        column_types(table), head(""), head(" (continued)"));
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        if (table.starts_totals(row)) text += "\\midrule\n";
        for (const auto& cells : breakable_rows(table.rows[row])) text += latex_row(cells);
    }
    return text + fmt::format("\\end{{longtable}}\n{}\\par}}\n\n", latex_text(table.note));
}

std::string latex_listing(const Listing& listing) {
    std::string text = fmt::format("\\subsection*{{{}}}\n{{\\ttfamily\\footnotesize\\parskip=0pt\n",
                                   latex_text(listing.title));
    for (const auto& line : lines_of(listing.text))
        text += fmt::format("\\mbox{{}}{}\\par\n", latex_text(line));
    return text + "}\n\n";
}

}  // namespace

std::string to_latex(const Document& document) {
    std::string body = fmt::format("{{\\LARGE\\bfseries {}\\par}}\n{}\n\n", latex_text(document.title),
                                   latex_text(document.subtitle));
    int tables = 0;
    for (const Section* section : document.sections()) {
        if (section->has_only_plots()) continue;
        body += fmt::format("\\heading{{{}}}\n", section->title);
        for (const auto& paragraph : section->paragraphs) body += latex_text(paragraph) + "\n\n";
        for (const auto& table : section->tables) body += latex_table(table, ++tables);
        for (const auto& listing : section->listings) body += latex_listing(listing);
    }
    return latex_preamble + latex_characters(body) + "\\begin{document}\n" + body + "\\end{document}\n";
}

}  // namespace spinwind::report
