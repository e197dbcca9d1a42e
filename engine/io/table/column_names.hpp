#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace spinwind {

/// The names in one row of a header, or in several rows above each other.
class ColumnNames {
public:
    void add_row(std::span<const std::string_view> cells);

    /// A column's cells from top to bottom, with spaces between them. An empty cell above a filled one
    /// continues the cell to its left, as a merged cell does.
    [[nodiscard]] std::vector<std::string> whole_names() const;

    /// The places of the columns that fit the name best: by their whole name, or else by one row's part of
    /// it.
    [[nodiscard]] std::vector<std::size_t> indices_of(const std::string& name,
                                                      bool takes_any_speed_unit) const;

private:
    std::vector<std::vector<std::string>> rows_;
};

/// The place from 0 that a name such as "2" stands for.
[[nodiscard]] std::optional<std::size_t> counted_index(std::string_view name);

}  // namespace spinwind
