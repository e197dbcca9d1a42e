#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace spinwind {

/// The place of a wanted column that is not there.
inline constexpr std::size_t absent_column = SIZE_MAX;

inline constexpr std::size_t max_line_bytes = 1 << 20;
inline constexpr std::size_t max_table_columns = 10'000;

/// Where a table's columns and rows are.
struct TableHeader {
    char delimiter = ',';
    std::vector<std::string> names;
    std::vector<std::size_t> wanted;  ///< The index in `names` of each wanted column.
    std::size_t line = 0;             ///< Of the names.
    std::size_t rows_offset = 0;      ///< Where the rows begin, after any rows of units.
    std::size_t rows_line = 0;

    struct UnitRow {
        std::size_t line;
        std::vector<std::string> cells;
    };
    std::vector<UnitRow> unit_rows;
    std::vector<std::string> heading;  ///< The last few lines before the rows, as they are written.
};

/// Finds the line that names all `wanted` columns, under any titles and comments, and with it the delimiter.
/// Names match in any letter case if none matches exactly. Throws InputError with the nearest names.
[[nodiscard]] TableHeader find_header(std::string_view text, const std::string& source,
                                      std::span<const std::string> wanted, std::size_t required);

/// Throws InputError if a row of units says that a wanted column is not in m/s, degrees, seconds or
/// fractions.
void check_plain_units(const TableHeader& header, const std::string& source);

/// Throws the InputError for a column that the header lacks.
[[noreturn]] void fail_for_column(const TableHeader& header, const std::string& source,
                                  const std::string& name);

/// Throws InputError if a record is beyond the limits on length or columns.
void check_record_size(std::size_t bytes, std::size_t cells, const std::string& source, std::size_t line);

}  // namespace spinwind
