#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/gather.hpp"
#include "engine/measure/budget/budgets.hpp"
#include "engine/measure/checks/analysis.hpp"

namespace spinwind::measure {

/// As results.h5 spells it, and as the end of a column's name.
struct FileUnit {
    const char *units, *suffix;
};

namespace in {
inline constexpr FileUnit text{"", ""}, one{"1", ""}, m_s{"m s-1", "_m_s"}, kw{"kW", "_kw"},
    mwh{"MW h", "_mwh"}, deg{"degree", "_deg"}, percent{"percent", "_percent"}, seconds{"s", "_s"},
    metres{"m", "_m"}, kg_m3{"kg m-3", "_kg_m3"}, rpm{"min-1", "_rpm"};
}

/// Adds variables with a value for each of `rows`, and columns with them to the latest CSV table.
template <class Rows>
struct ColumnAdder {
    Dataset& dataset;
    std::string prefix;
    const Rows& rows;

    template <class Function>
    void operator()(const std::string& name, FileUnit unit, const std::string& description,
                    Function value_of) const {
        dataset.add_column(name + unit.suffix, {prefix + name, dataset.tables.back().dimensions, unit.units,
                                                description, gather(rows, value_of)});
    }

    /// One for each term that any row has. Gives the names of the variables, by term.
    template <class Function>
    std::vector<std::string> components(const std::vector<TermDescription>& terms, FileUnit unit,
                                        const std::string& name_prefix, Function components_of) const {
        return gather(terms, [&](const TermDescription& term) -> std::string {
            const auto value_of = [&](const auto& row) {
                const Components& own = std::invoke(components_of, row);
                const auto found = std::ranges::find(own, term.name, &Components::value_type::first);
                return found == own.end() ? no_value : found->second;
            };
            if (std::ranges::all_of(rows, [&](const auto& row) { return std::isnan(value_of(row)); }))
                return "";
            (*this)(name_prefix + term.name, unit, "standard uncertainty: " + term.label, value_of);
            return prefix + name_prefix + term.name;
        });
    }
};

template <class Rows>
ColumnAdder(Dataset&, const char*, const Rows&) -> ColumnAdder<Rows>;

/// Starts a CSV table with one axis, which is its first column.
void start_table(Dataset& dataset, const std::string& file, const std::string& header, Variable axis);

/// The axis mean_wind, and the constants of any Weibull distribution.
void add_winds(const std::vector<WindDistribution>& winds, Dataset& dataset);

[[nodiscard]] inline double mean_of(const Moments& values) {
    return values.count > 0 ? values.mean : no_value;
}

/// The terms of a campaign, and the variable that holds each of them in each budget. That is empty where the
/// budget lacks the term.
struct TermVariables {
    std::vector<TermDescription> terms;
    std::map<std::string, std::vector<std::string>> by_budget{};
};

/// The parts of `campaign_dataset`.
void add_key_figures(const Campaign& campaign, const Analysis& analysis, Dataset& dataset);
void add_transfer_tables(const Analysis& analysis, TermVariables& variables, Dataset& dataset);
void add_curve_tables(const Analysis& analysis, TermVariables& variables, Dataset& dataset);
void add_outcomes(const std::vector<VerdictKind>& verdicts, Dataset& dataset);
void add_term_variables(const std::map<std::string, std::vector<std::string>>& by_budget, Flags assumed,
                        Dataset& dataset);
void add_condition_tables(const Analysis& analysis, Dataset& dataset);
void move_records(const Campaign& campaign, Analysis& analysis, Dataset& dataset);

/// A scenario with the campaign's ranges as class S, or nothing if it measured none. `simulated_scenario` may
/// be empty. Throws InputError.
[[nodiscard]] std::optional<std::string> class_s_scenario(const Campaign& campaign,
                                                          const std::string& simulated_scenario,
                                                          Analysis& analysis);

}  // namespace spinwind::measure
