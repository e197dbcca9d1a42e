#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/report/contents/document.hpp"

namespace spinwind::report {

/// Whether the variants are all combinations of some keys, and not a list.
[[nodiscard]] bool is_grid(const Dataset& results);

struct SweptKey {
    std::string path;
    Cells cells;  ///< By variant. One that lacks the key has an empty cell.
    bool is_number;
};
[[nodiscard]] std::vector<SweptKey> swept_keys(const Dataset& results);

/// By variant, of a variable that is by variant and class.
[[nodiscard]] std::vector<double> of_class(const Dataset& results, const std::string& variable,
                                           std::size_t which);

/// The class indices and u_Uhor, with a row for each variant.
[[nodiscard]] std::vector<TableColumn> sweep_result_columns(const Dataset& results);

void add_sweep_plots(const Dataset& results, Section& plots);

}  // namespace spinwind::report
