#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "engine/core/words.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind {
namespace {

/// Numbers that have not proven the decimal mark.
struct UndecidedMarks {
    std::map<char, std::pair<Location, std::string_view>> first;
    std::set<std::size_t> with_mark, with_hundreds;
    bool point_is_uncertain = false;

    void add(std::string_view cell, std::size_t column, const TableReader& table) {
        if (const auto at = cell.find_first_of(".,");
            at != std::string_view::npos && parse_table_number(cell, cell[at])) {
            if (!first.contains(cell[at])) first[cell[at]] = {table.where(), cell};
            with_mark.insert(column);
        }
        if (cell.size() == 3 && parse_number(cell) >= 100) with_hundreds.insert(column);
        point_is_uncertain |=
            with_mark.contains(column) && with_hundreds.contains(column);  // as 724 beside 1.234
    }
};

bool proves_comma(std::string_view cell) {
    return cell.find(',') != std::string_view::npos && proven_decimal_mark(cell) == ',';
}

}  // namespace

std::string TableReader::decimal_remedy() const {
    return form_->options.decimal_key.empty()
               ? "Save the file with decimal points and without thousands separators."
               : fmt::format("Set {} to point or comma.", form_->options.decimal_key);
}

/// The mark is decided once for the file, by the first wanted number that can be read in one way only. With
/// none, "1.234" is taken to have decimals, unless the rest of the table gives cause for doubt.
void TableReader::find_decimal_mark() {
    UndecidedMarks undecided;
    for (TableReader rows = look_ahead(); rows.next_row();) {
        for (const std::size_t column : header().wanted) {
            if (column == absent_column) continue;
            const auto mark = proven_decimal_mark(rows.cells_[column]);
            if (mark == ',' && first_unproven_point_.line > 0) {
                throw InputError(
                    first_unproven_point_,
                    fmt::format("the point in this row was read as a decimal mark, but line {} has a decimal "
                                "comma, so the point must be a thousands separator. {}",
                                rows.line_, decimal_remedy()));
            }
            if (mark) {
                decimal_ = *mark;
                is_decimal_known_ = true;
                return;
            }
            undecided.add(rows.cells_[column], column, rows);
        }
        undecided.point_is_uncertain |= std::ranges::any_of(rows.cells_, proves_comma);
    }
    if (undecided.first.contains('.') && first_unproven_point_.line == 0)
        first_unproven_point_ = undecided.first['.'].first;
    if (!undecided.point_is_uncertain || form_->is_workbook) undecided.first.erase('.');
    if (undecided.first.empty()) return;
    const auto& [mark, first] = *undecided.first.begin();
    throw InputError(first.first,
                     fmt::format("the {} in {} may be a decimal mark or a thousands separator, and no other "
                                 "number shows which. {}",
                                 mark == ',' ? "comma" : "point", in_quotes(first.second), decimal_remedy()));
}

}  // namespace spinwind
