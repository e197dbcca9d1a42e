#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/error.hpp"

namespace spinwind {

/// The place of a wanted column that is not there.
inline constexpr std::size_t absent_column = SIZE_MAX;

inline constexpr std::size_t max_line_bytes = 1 << 20;
inline constexpr std::size_t max_table_columns = 10'000;
inline constexpr std::size_t max_preamble_lines = 1000;

/// The columns that a caller looks for. In a table without a header, "1" is the first.
struct WantedColumns {
    std::vector<std::string> names;
    std::size_t required = 0;              ///< The first so many must be there.
    std::vector<std::string> with_text{};  ///< Those that may hold words.
    bool takes_any_speed_unit = false;     ///< "u" then finds "u (km/h)", and not only "u (m/s)".
};

/// Where a table's columns and rows are.
struct TableHeader {
    char delimiter = ',';
    std::vector<std::string> names;
    std::vector<std::size_t> wanted;  ///< The index in `names` of each wanted column.
    std::size_t line = 0;             ///< Of the names.
    std::size_t name_rows = 1;        ///< That they are made of. It is 0 where the columns are counted.
    std::size_t rows_offset = 0;      ///< Where the rows begin, after any rows of units.
    std::size_t rows_line = 0;
    bool has_rows = false;

    struct UnitRow {
        std::size_t line;
        std::vector<std::string> cells;
    };
    std::vector<UnitRow> unit_rows;
    std::vector<std::string> cells_above;  ///< The names, if they are as many. They may be units too.
    std::vector<std::string> preamble;     ///< All lines before the rows, as they are written.
    std::vector<std::string> heading;      ///< The last few of them.

    /// How to tell a record from other lines, as the first record shows it.
    std::size_t key_column = absent_column;  ///< The first wanted one that has a time or a number.
    bool key_is_time = false;
    bool starts_with_value = false;  ///< Its first cell is a number or a time.
    bool first_is_value = false;     ///< The first column is wanted, and not for words.

    [[nodiscard]] std::size_t columns_found() const;
};

/// The file has no rows of data at all, as when a logger had nothing to send.
class NoTable : public InputError {
public:
    using InputError::InputError;
};

/// The file has a table, but hardly any of the wanted columns.
class OtherTable : public InputError {
public:
    using InputError::InputError;
};

/// Finds the line that names all `wanted` columns, under any titles and comments, and with it the delimiter.
/// Names match in any letter case if none matches exactly. Throws InputError with the nearest names.
[[nodiscard]] TableHeader find_header(std::string_view text, const std::string& source,
                                      const WantedColumns& wanted);

/// Throws InputError if a row of units says that a wanted column is not in m/s, degrees, seconds or
/// fractions.
void check_plain_units(const TableHeader& header, const std::string& source);

/// Throws the InputError for a column that the header lacks.
[[noreturn]] void fail_for_column(const TableHeader& header, const std::string& source,
                                  const std::string& name);

/// Throws InputError if a record is beyond the limits on length or columns.
void check_record_size(std::size_t bytes, std::size_t cells, const std::string& source, std::size_t line);

}  // namespace spinwind
