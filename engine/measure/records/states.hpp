#pragma once

#include <string>
#include <vector>

#include "engine/measure/records/records.hpp"

/// Columns whose values are names or codes, such as a status or a turbine's name, and not amounts.
namespace spinwind::measure {

/// Whether a cell's text or number is one of a filter's values. Letter case does not count.
[[nodiscard]] bool is_among(const std::string& cell, const std::vector<std::string>& values);

/// A filter's values as the signal holds them: as numbers, or as the codes of its words.
[[nodiscard]] std::vector<double> codes_of(const ValuesRule& rule, const Records& records,
                                           const std::string& signal);

/// The campaign's filters on the values of one signal.
class StateFilters {
public:
    static constexpr std::size_t passes = SIZE_MAX;

    StateFilters(const Campaign& campaign, const Records& records, const std::string& signal);

    /// The place of the first one that removes this value, or `passes`.
    [[nodiscard]] std::size_t first_to_remove(double value) const;
    /// Whether one of them names values.
    [[nodiscard]] bool name_values() const;

private:
    std::vector<std::pair<const Filter*, std::vector<double>>> filters_;
};

}  // namespace spinwind::measure
