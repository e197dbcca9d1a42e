#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "engine/core/time.hpp"
#include "engine/io/table/workbook_parts.hpp"

namespace spinwind {

/// A sheet as text with tabs, a line for each row and dates in ISO 8601.
struct SheetText {
    using Place = std::pair<std::size_t, std::size_t>;  ///< The line from 1, and the column from 0.

    std::string text;
    std::vector<Place> uncalculated;  ///< The formulas that have no value, in their order.
};

enum class CellStyle { plain, time, percent };

/// An xlsx file. FreeXL 1.0 reads only the older xls format. Throws InputError, which names `source`.
class Workbook {
public:
    struct Sheet {
        std::string name, part;
        bool is_hidden;
    };

    Workbook(const SharedBytes& bytes, const std::string& source);

    /// One or more, without those that hold only a chart.
    [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

    /// It may end after `enough_rows`.
    [[nodiscard]] SheetText text_of(const Sheet& sheet, std::size_t enough_rows = SIZE_MAX) const;

private:
    void find_sheets();
    void read_shared_parts();
    [[nodiscard]] std::string cell_text(const XmlElement& cell, std::string value) const;

    WorkbookParts parts_;
    std::vector<Sheet> sheets_;
    std::chrono::sys_days epoch_ = std::chrono::year(1899) / 12 / 30;
    bool asks_for_calculation_ = false;
    std::vector<std::string> strings_;
    std::vector<CellStyle> styles_;
};

}  // namespace spinwind
