#include "engine/report/formats/xlsx_book.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/report/formats/text.hpp"
#include "engine/report/formats/xlsx_package.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::report {
namespace {

// Excel's limits.
constexpr std::size_t longest_sheet_name = 31;
constexpr std::size_t most_sheet_rows = 1'048'576;
constexpr std::size_t most_sheet_columns = 16'384;

/// Within a cell's limit, which counts some characters twice. A reader would take `_x0041_` for an A.
std::string xlsx_text(std::string_view text) {
    auto result = joined(lines_of(text), "\n");
    for (auto at = result.find("_x"); at != std::string::npos; at = result.find("_x", at + 2)) {
        if (result.find_first_not_of("0123456789abcdefABCDEF", at + 2) == at + 6 && result[at + 6] == '_') {
            result.insert(at + 1, "x005F_");
            at += 6;
        }
    }
    return result.size() > 32'000 ? shortened(result, 16'000) : result;
}

/// Shows the digits that the other formats print. None can round to tens.
std::string number_format(const std::string& printed) {
    if (printed.find('e') != std::string::npos) return "0.0E+00";
    const auto point = printed.find('.');
    return point == std::string::npos ? "0" : "0." + std::string(printed.size() - point - 1, '0');
}

/// What looks like a formula stays text also when the cell is edited.
std::string text_format(const std::string& text) {
    return text.find_first_of("=+-@") == 0 ? "@" : "General";
}

/// As in "AB12". Both numbers count from 1.
std::string cell_address(std::size_t column, std::size_t row) {
    std::string letters;
    for (; column > 0; column = (column - 1) / 26) letters += static_cast<char>('A' + (column - 1) % 26);
    std::ranges::reverse(letters);
    return letters + std::to_string(row);
}

/// A digit of the font is 7 pixels wide, and a column has 5 more (ECMA-376, part 1, 18.3.1.13).
double stored_width(std::size_t characters) {
    return std::floor(static_cast<double>(7 * characters + 5) / 7 * 256) / 256;
}

}  // namespace

void XlsxBook::add_sheet(std::string name, const std::vector<std::size_t>& widths) {
    std::ranges::replace_if(
        name,
        [](char letter) { return std::string_view("[]:*?/\\'").find(letter) != std::string_view::npos; },
        ' ');
    Sheet sheet{shortened(name, longest_sheet_name)};
    for (std::size_t column = 0; column < widths.size(); ++column) {
        sheet.columns_xml += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)",
                                         column + 1, stored_width(widths[column]));
    }
    if (!widths.empty()) sheet.columns_xml = "<cols>" + sheet.columns_xml + "</cols>";
    sheets_.push_back(std::move(sheet));
}

void XlsxBook::add_row(const Cells& cells, Style style, bool wraps) {
    ensure(!sheets_.empty(), "a row has a sheet");
    mann::check_stop();
    Sheet& sheet = sheets_.back();
    if (++sheet.rows > most_sheet_rows || cells.size() > most_sheet_columns) {
        throw InputError(
            fmt::format("the sheet {} would have more than the {} rows or {} columns that a workbook allows. "
                        "Choose another format for this report.",
                        in_quotes(sheet.name), most_sheet_rows, most_sheet_columns));
    }
    if (cells.empty()) return;
    sheet.columns = std::max(sheet.columns, cells.size());
    sheet.last_filled_row = sheet.rows;
    sheet.rows_xml += fmt::format(R"(<row r="{}">)", sheet.rows);
    for (std::size_t column = 0; column < cells.size(); ++column)
        sheet.rows_xml += cell_xml(cell_address(column + 1, sheet.rows), cells[column], style, wraps);
    sheet.rows_xml += "</row>";
}

std::string XlsxBook::cell_xml(const std::string& address, const Cell& cell, Style style, bool wraps) {
    if (std::isfinite(cell.value)) {  // a workbook has no infinity, so that stays text
        return fmt::format(R"(<c r="{}" s="{}"><v>{:.16G}</v></c>)", address,
                           format_number({number_format(cell.text), style, false}), cell.value);
    }
    const std::size_t format = format_number({text_format(cell.text), style, wraps});
    const std::string text = xlsx_text(cell.text);
    if (text.empty()) return fmt::format(R"(<c r="{}" s="{}"/>)", address, format);
    return fmt::format(R"(<c r="{}" s="{}" t="s"><v>{}</v></c>)", address, format, text_number(text));
}

/// Number 0 is the format of cells that were never written.
std::size_t XlsxBook::format_number(const Format& format) {
    const auto index = static_cast<std::size_t>(std::ranges::find(formats_, format) - formats_.begin());
    if (index == formats_.size()) formats_.push_back(format);
    return index + 1;
}

std::size_t XlsxBook::text_number(const std::string& text) {
    const auto [found, is_new] = text_numbers_.try_emplace(text, text_numbers_.size());
    // xml_text drops one line end at the end, which must not be the text's own.
    if (is_new) texts_xml_ += R"(<si><t xml:space="preserve">)" + xml_text(text + '\n') + "</t></si>";
    return found->second;
}

std::string XlsxBook::styles_xml() const {
    constexpr std::size_t first_own_pattern = 164;  // those below are built in
    std::map<std::string, std::size_t> pattern_numbers;
    std::string patterns;
    std::string formats;
    for (const auto& [pattern, style, wraps] : formats_) {
        const auto [found, is_new] =
            pattern_numbers.try_emplace(pattern, first_own_pattern + pattern_numbers.size());
        if (is_new)
            patterns += fmt::format(R"(<numFmt numFmtId="{}" formatCode="{}"/>)", found->second, pattern);
        formats += fmt::format(
            R"(<xf numFmtId="{}" fontId="{:d}" fillId="0" borderId="{:d}" xfId="0" applyNumberFormat="1" )"
            R"(applyFont="1" applyBorder="1" applyAlignment="1"><alignment vertical="top"{}/></xf>)",
            found->second, style != Style::body, style == Style::header, wraps ? R"( wrapText="1")" : "");
    }
    // Excel expects these two fills, although no cell has one.
    return fmt::format(
        R"(<numFmts count="{0}">{1}</numFmts>)"
        R"(<fonts count="2"><font>{2}</font><font><b/>{2}</font></fonts>)"
        R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
        R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
        R"(<borders count="2"><border><left/><right/><top/><bottom/><diagonal/></border>)"
        R"(<border><left/><right/><top/><bottom style="thin"><color auto="1"/></bottom><diagonal/></border>)"
        R"(</borders><cellStyleXfs count="1"><xf {3}/></cellStyleXfs>)"
        R"(<cellXfs count="{4}"><xf {3} xfId="0"/>{5}</cellXfs>)"
        R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)",
        pattern_numbers.size(), patterns, R"(<sz val="11"/><name val="Calibri"/><family val="2"/>)",
        R"(numFmtId="0" fontId="0" fillId="0" borderId="0")", formats_.size() + 1, formats);
}

std::string XlsxBook::bytes() const {
    XlsxParts parts{{}, styles_xml(), texts_xml_};
    for (const auto& sheet : sheets_) {
        std::string xml = fmt::format(
            R"(<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="A1:{}"/>)"
            R"(<sheetViews><sheetView{} workbookViewId="0"/></sheetViews>)"
            R"(<sheetFormatPr defaultRowHeight="15"/>{}<sheetData>{}</sheetData>)"
            R"(<pageMargins left="0.7" right="0.7" top="0.75" bottom="0.75" header="0.3" footer="0.3"/>)"
            R"(<pageSetup paperSize="9" fitToHeight="0" orientation="portrait"/>)",
            cell_address(sheet.columns, sheet.last_filled_row),
            parts.sheets.empty() ? R"( tabSelected="1")" : "", sheet.columns_xml, sheet.rows_xml);
        parts.sheets.push_back({sheet.name, std::move(xml)});
    }
    return xlsx_package(parts);
}

}  // namespace spinwind::report
