#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/report/contents/plot.hpp"
#include "engine/report/contents/table.hpp"

namespace spinwind::report {

/// One line of a budget.
struct ShownTerm {
    std::string label, remark;  ///< The remark follows the label where there is room.
    std::string input, distribution;
    std::vector<double> contributions;  ///< By wind speed. Their squares add up to the combined variance.
};

/// The term at this index of the dimension "term".
[[nodiscard]] ShownTerm shown_term(const Dataset& results, std::size_t term,
                                   std::vector<double> contributions);

/// A budget at each of several wind speeds.
struct TermsBySpeed {
    std::string unit;
    std::vector<double> speeds, combined;
    std::vector<ShownTerm> terms;

    /// In the GUM's form, at the speed nearest to 8 m/s. `title` has a {} for that speed.
    [[nodiscard]] Table usual_budget(const std::string& title, std::string note = "") const;
    /// A row for each speed, and a column for each term that is not zero throughout.
    [[nodiscard]] std::vector<Table> contributions(const std::string& title,
                                                   const std::string& speed_header) const;
    /// The combined uncertainty and the largest terms.
    [[nodiscard]] Plot sizes(std::string title, const Axis& x) const;
    [[nodiscard]] Plot shares(std::string title, const Axis& x) const;
};

}  // namespace spinwind::report
