#include "engine/io/table/column_names.hpp"

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/units.hpp"

namespace spinwind {
namespace {

std::string folded_name(std::string_view name) {
    if (name.starts_with("# ")) name.remove_prefix(2);  // a header that was a comment, saved by a spreadsheet
    std::string folded = lowercase(trimmed(name));
    std::ranges::replace(folded, ' ', '_');
    return folded;
}

/// Whether a column is `name` with a unit of speed after it, as in "u_m/s" or "u [m s-1]".
bool is_with_speed_unit(const std::string& column, const std::string& name, bool takes_any) {
    if (!column.starts_with(name)) return false;
    std::string unit = column.substr(name.size());
    if (unit.find_first_of("_([/") != 0 && !unit.starts_with("（")) return false;
    if (unit.starts_with('/')) unit.erase(0, 1);
    if (takes_any && unit_spelled(Dimension::speed, unit)) return true;
    std::erase_if(unit,
                  [](char c) { return std::string_view("_()[]/^-").find(c) != std::string_view::npos; });
    return unit == "ms" || unit == "ms1";
}

std::vector<std::size_t> columns_named(const std::vector<std::string>& names, const std::string& name,
                                       bool takes_any_speed_unit) {
    std::vector<std::size_t> exact;
    std::vector<std::size_t> alike;
    std::vector<std::size_t> with_unit;
    const std::string wanted = folded_name(name);
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i] == name) exact.push_back(i);
        const std::string column = folded_name(names[i]);
        if (column == wanted) alike.push_back(i);
        if (is_with_speed_unit(column, wanted, takes_any_speed_unit)) with_unit.push_back(i);
    }
    if (!exact.empty()) return exact;
    return alike.empty() ? with_unit : alike;
}

}  // namespace

void ColumnNames::add_row(std::span<const std::string_view> cells) {
    auto& row = rows_.emplace_back(cells.begin(), cells.end());
    for (auto& name : row) {
        std::ranges::replace(name, '\n', ' ');
        replace_all(name, "\"\"", "\"");
    }
    const std::size_t width = std::max(row.size(), rows_.front().size());
    for (auto& each : rows_) each.resize(width);
}

std::vector<std::string> ColumnNames::whole_names() const {
    std::vector<std::string> names = rows_.back();
    for (auto row = rows_.rbegin() + 1; row != rows_.rend(); ++row) {
        std::string_view merged;
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (!(*row)[i].empty() || names[i].empty()) merged = (*row)[i];
            if (!merged.empty())
                names[i] = std::string(merged).append(names[i].empty() ? "" : " ") + names[i];
            if (names[i] == merged) merged = {};  // it has nothing below it
        }
    }
    return names;
}

std::vector<std::size_t> ColumnNames::indices_of(const std::string& name, bool takes_any_speed_unit) const {
    std::vector<std::size_t> column_indices;
    if (rows_.size() > 1) column_indices = columns_named(whole_names(), name, takes_any_speed_unit);
    for (auto row = rows_.rbegin(); row != rows_.rend() && column_indices.empty(); ++row)
        column_indices = columns_named(*row, name, takes_any_speed_unit);
    return column_indices;
}

std::optional<std::size_t> counted_index(std::string_view name) {
    const auto number = leading_digits(name) == name.size() ? parse_number(name) : std::nullopt;
    if (!number || *number < 1 || *number > max_table_columns) return std::nullopt;
    return static_cast<std::size_t>(*number) - 1;
}

}  // namespace spinwind
