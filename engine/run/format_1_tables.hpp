#pragma once

#include <vector>

#include "engine/core/dataset.hpp"

namespace spinwind {

/// The CSV tables that the first release wrote beside these results.
[[nodiscard]] std::vector<CsvTable> format_1_tables(const Dataset& results);

}  // namespace spinwind
