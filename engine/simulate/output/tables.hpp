#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/io/dataset.hpp"
#include "engine/simulate/results.hpp"

namespace spinwind {

struct CsvTable {
    std::string file;
    std::vector<std::string> dimensions;
    std::vector<Column> columns;
};

/// All that a simulation writes, in the units of its files. docs/results.md describes it.
struct ResultTables {
    Dataset dataset;
    std::vector<CsvTable> csv;

    /// Adds a variable, and a column with it to the latest CSV table.
    void add_column(const std::string& header, Variable variable);
};

[[nodiscard]] ResultTables tabulate(const Scenario& scenario, const Provenance& provenance,
                                    const Results& results);

/// `value_of` each item, as a variable's values.
template <class Items, class Function>
[[nodiscard]] auto gather(const Items& items, Function value_of) {
    std::vector<std::decay_t<std::invoke_result_t<Function, decltype(*items.begin())>>> values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(std::invoke(value_of, item));
    return values;
}

}  // namespace spinwind
