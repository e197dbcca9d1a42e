#pragma once

#include <string>

#include "engine/core/dataset.hpp"
#include "engine/report/contents/document.hpp"

namespace spinwind::report {

/// As in "0.159 A".
[[nodiscard]] std::string index_words(const Dataset& results, std::size_t which);

/// Whether there is a class that differs from A or B only in its air temperatures.
[[nodiscard]] bool has_temperature_class(const Dataset& results);

/// Whether the target is met, and what the mounting may be, in whole sentences.
[[nodiscard]] std::vector<std::string> tolerance_sentences(const Dataset& results);

/// Each input now and at its largest, in millimetres and degrees. The second has the errors of the mounting
/// at their common factor, and no rows if there is none.
[[nodiscard]] Table single_tolerances(const Dataset& results);
[[nodiscard]] Table mounting_instruction(const Dataset& results);

/// The parts of a simulation's report, in their order.
void add_class_indices(const Dataset& results, Document& document);
void add_budgets(const Dataset& results, Document& document);
void add_tolerances(const Dataset& results, Document& document);
void add_monte_carlo(const Dataset& results, Document& document);

}  // namespace spinwind::report
