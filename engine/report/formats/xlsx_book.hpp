#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "engine/report/contents/table.hpp"

namespace spinwind::report {

/// A workbook that is filled sheet by sheet and row by row, as SpreadsheetML (ECMA-376, part 1, chapter 18).
/// No text becomes a formula. Sheets print on A4, one page wide.
class XlsxBook {
public:
    enum class Style { body, bold, header };

    /// The name is cut and cleaned to what Excel allows, and must then differ from the others. The widths are
    /// those of the first columns, in characters.
    void add_sheet(std::string name, const std::vector<std::size_t>& widths);

    /// To the last sheet. Throws InputError if the row does not fit into a sheet.
    void add_row(const Cells& cells, Style style, bool wraps = true);

    [[nodiscard]] std::string bytes() const;

private:
    struct Sheet {
        std::string name, columns_xml{}, rows_xml{};
        std::size_t rows = 0, columns = 1, last_filled_row = 1;
    };
    struct Format {
        std::string pattern;
        Style style;
        bool wraps;

        bool operator==(const Format&) const = default;
    };

    std::string cell_xml(const std::string& address, const Cell& cell, Style style, bool wraps);
    std::size_t format_number(const Format& format);
    std::size_t text_number(const std::string& text);
    [[nodiscard]] std::string styles_xml() const;

    std::vector<Sheet> sheets_;
    std::vector<Format> formats_;
    std::map<std::string, std::size_t> text_numbers_;
    std::string texts_xml_;
};

}  // namespace spinwind::report
