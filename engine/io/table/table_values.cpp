#include <fmt/format.h>

#include "engine/core/words.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind {

std::optional<double> TableReader::number_if_any(std::size_t column) const {
    const auto cell = cells_[column];
    if (cell.ends_with('%')) {
        const auto percent = parse_table_number(trimmed(cell.substr(0, cell.size() - 1)), decimal_);
        return percent ? std::optional(*percent / 100) : std::nullopt;
    }
    const auto value = parse_table_number(cell, decimal_);
    if (value || !form_->options.decimal || cell.empty()) return value;
    // Only a stated mark makes "1,234" a thousand, and not a stray decimal comma.
    const bool ends_in_digit = cell.back() >= '0' && cell.back() <= '9';
    return ends_in_digit ? parse_table_number(fmt::format("{}{}0", cell, decimal_), decimal_) : std::nullopt;
}

double TableReader::number_in(std::size_t column) const {
    if (double value = 0; plain_number(column, value)) return value;
    if (const auto value = number_if_any(column)) return *value;
    const auto cell = cells_[column];
    if (is_missing_mark(cell)) return no_value;
    const bool has_other_mark =
        !form_->options.decimal_key.empty() && parse_table_number(cell, decimal_ == '.' ? ',' : '.');
    throw InputError(
        where(),
        fmt::format(
            "{} in column {} is not a finite number with this file's decimal {}. Correct the cell.{}",
            in_quotes(cell), in_quotes(header().names[column]), decimal_ == '.' ? "point" : "comma",
            has_other_mark ? " The other mark may be a thousands separator. " + decimal_remedy() : ""));
}

std::string TableReader::plain_cell(std::size_t column) const {
    if (is_uncalculated(column)) return "";
    std::string cell(cells_[column]);
    if (const auto value = parse_table_number(cell, decimal_); value && value != parse_number(cell))
        return fmt::format("{}", *value);
    replace_all(cell, "\"\"", "\"");
    return cell;
}

}  // namespace spinwind
