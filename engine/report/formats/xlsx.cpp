#include <fmt/format.h>
#include <xlsxwriter.h>

#include <cerrno>
#include <map>
#include <memory>
#include <system_error>

#include "engine/core/c_locale.hpp"
#include "engine/core/words.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

void check_xlsx(bool succeeded) {
    if (!succeeded) throw std::system_error(errno != 0 ? errno : EIO, std::generic_category());
}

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

enum class Style { body, bold, header };

class Workbook {
public:
    explicit Workbook(const std::filesystem::path& file)
        : folder_(std::filesystem::absolute(file).parent_path().string()) {
        lxw_workbook_options options{};
        options.tmpdir = folder_.data();
        book_.reset(workbook_new_opt(file.c_str(), &options));
        check_xlsx(book_ != nullptr);
    }

    void add_sheet(std::string name) {
        std::ranges::replace_if(
            name,
            [](char letter) { return std::string_view("[]:*?/\\'").find(letter) != std::string_view::npos; },
            ' ');
        sheet_ = workbook_add_worksheet(book_.get(), shortened(name, LXW_SHEETNAME_MAX).c_str());
        check_xlsx(sheet_ != nullptr);
        worksheet_set_paper(sheet_, 9);  // A4
        worksheet_fit_to_pages(sheet_, 1, 0);
        row_ = 0;
    }

    void set_width(std::size_t column, std::size_t characters) {
        worksheet_set_column(sheet_, static_cast<lxw_col_t>(column), static_cast<lxw_col_t>(column),
                             static_cast<double>(characters), nullptr);
    }

    void add_row(const Cells& cells, Style style, bool wraps = true) {
        lxw_col_t column = 0;
        for (const auto& cell : cells) {
            const auto error =
                cell.is_number() ? worksheet_write_number(sheet_, row_, column, cell.value,
                                                          format(number_format(cell.text), style, false))
                                 : worksheet_write_string(sheet_, row_, column, xlsx_text(cell.text).c_str(),
                                                          format(text_format(cell.text), style, wraps));
            check_xlsx(error == LXW_NO_ERROR);
            ++column;
        }
        ++row_;
    }

    void close() { check_xlsx(workbook_close(book_.release()) == LXW_NO_ERROR); }

private:
    /// What looks like a formula stays text also when the cell is edited.
    static std::string text_format(const std::string& text) {
        return text.find_first_of("=+-@") == 0 ? "@" : "General";
    }

    lxw_format* format(const std::string& pattern, Style style, bool wraps) {
        lxw_format*& format = formats_[{pattern, style, wraps}];
        if (format != nullptr) return format;
        format = workbook_add_format(book_.get());
        check_xlsx(format != nullptr);
        format_set_num_format(format, pattern.c_str());
        format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
        if (wraps) format_set_text_wrap(format);
        if (style != Style::body) format_set_bold(format);
        if (style == Style::header) format_set_bottom(format, LXW_BORDER_THIN);
        return format;
    }

    std::string folder_;
    std::unique_ptr<lxw_workbook, decltype(&lxw_workbook_free)> book_{nullptr, lxw_workbook_free};
    lxw_worksheet* sheet_ = nullptr;
    lxw_row_t row_ = 0;
    std::map<std::tuple<std::string, Style, bool>, lxw_format*> formats_;
};

void add_table_sheet(const Table& table, int number, Workbook& book) {
    auto name = fmt::format("{} {}", number, table.title);
    for (const auto& [phrase, shorter] : {std::pair<std::string_view, const char*>{" of the ", ", "},
                                          {" curve's", ""},
                                          {"Annual energy production", "AEP"},
                                          {"Uncertainty", "u"},
                                          {"Mean conditions", "Means"}}) {
        if (const auto at = name.find(phrase); at != std::string::npos)
            name.replace(at, phrase.size(), shorter);
    }
    book.add_sheet(name);
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        std::size_t width = 14;
        for (const auto& row : table.rows) width = std::max(width, row.at(column).text.size() + 2);
        book.set_width(column, std::min<std::size_t>(width, 70));
    }
    book.add_row({{fmt::format("Table {}. {}", number, table.title)}}, Style::bold, false);
    book.add_row(words(table.header), Style::header);
    for (std::size_t row = 0; row < table.rows.size(); ++row)
        book.add_row(table.rows[row], row + table.totals >= table.rows.size() ? Style::bold : Style::body);
    book.add_row({}, Style::body);
    book.add_row({{table.note}}, Style::body, false);
}

/// All that is not a table, and the tables' titles in their places.
void add_text_sheet(const Document& document, Workbook& book) {
    book.add_sheet("Report");
    book.set_width(0, 120);
    const auto add = [&book](const std::string& text, Style style = Style::body) {
        book.add_row({{text}}, style);
    };
    add(document.title, Style::bold);
    add(document.subtitle);
    int tables = 0;
    for (const Section* section : document.sections()) {
        if (section->has_only_plots()) continue;
        add("");
        add(section->title, Style::header);
        for (const auto& paragraph : section->paragraphs) add(paragraph);
        for (const auto& table : section->tables) add(fmt::format("Table {}. {}", ++tables, table.title));
        for (const auto& listing : section->listings) {
            add(listing.title, Style::bold);
            for (const auto& line : lines_of(listing.text)) add(line);
        }
    }
}

}  // namespace

void write_xlsx(const Document& document, const std::filesystem::path& file) {
    const CLocale locale;  // libxlsxwriter prints its numbers with printf
    errno = 0;
    Workbook book(file);
    add_text_sheet(document, book);
    int tables = 0;
    for (const Section* section : document.sections()) {
        for (const auto& table : section->tables) add_table_sheet(table, ++tables, book);
    }
    book.close();
}

}  // namespace spinwind::report
