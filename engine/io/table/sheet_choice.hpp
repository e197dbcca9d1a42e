#pragma once

#include <string>
#include <vector>

#include "engine/io/table/table_header.hpp"
#include "engine/io/table/workbook.hpp"

namespace spinwind {

struct SheetChoice {
    std::size_t index = 0;
    std::vector<std::string> others{};  ///< The visible sheets that have the columns too.
};

/// The sheet that is `named`, or else the first visible one that has the columns. Throws InputError.
[[nodiscard]] SheetChoice choose_sheet(const Workbook& book, const std::string& source,
                                       const std::string& named, const WantedColumns& wanted);

}  // namespace spinwind
