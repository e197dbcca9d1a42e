#pragma once

#include <string_view>

#include "engine/io/table/table_header.hpp"

namespace spinwind {

/// Where the totals, settings or notes below the last record begin; the size of `rows` if there are none.
[[nodiscard]] std::size_t trailer_start(std::string_view rows, const TableHeader& header);

/// Whether a file was copied while its last row was being written.
struct TableEnd {
    enum class State { whole, doubtful, cut };
    State state = State::whole;
    std::size_t line_start = 0;  ///< Of the last line that is not blank, in the rows.
};

[[nodiscard]] TableEnd examine_end(std::string_view rows, const TableHeader& header);

}  // namespace spinwind
