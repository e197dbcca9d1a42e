#pragma once

#include "engine/report/contents/contents.hpp"
#include "engine/simulate/reduce/stored_budget.hpp"

namespace spinwind::report {

/// A budget at each of several wind speeds.
struct TermsBySpeed {
    std::string unit;
    std::vector<double> speeds, combined;
    std::vector<StoredTerm> terms;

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
