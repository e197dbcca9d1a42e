#pragma once

#include "engine/measure/analysis.hpp"
#include "engine/run/result_tables.hpp"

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
struct Columns {
    ResultTables& tables;
    std::string prefix;
    const Rows& rows;

    template <class Function>
    void operator()(const std::string& name, FileUnit unit, const std::string& description,
                    Function value_of) const {
        tables.add_column(name + unit.suffix, {prefix + name, tables.csv.back().dimensions, unit.units,
                                               description, gather(rows, value_of)});
    }

    /// One for each term that any row has.
    template <class Function>
    void components(const std::vector<Term>& terms, FileUnit unit, const std::string& name_prefix,
                    Function components_of) const {
        for (const Term& term : terms) {
            const auto value_of = [&](const auto& row) {
                const Components& own = std::invoke(components_of, row);
                const auto found = std::ranges::find(own, term.name, &Components::value_type::first);
                return found == own.end() ? no_value : found->second;
            };
            if (std::ranges::any_of(rows, [&](const auto& row) { return !std::isnan(value_of(row)); }))
                (*this)(name_prefix + term.name, unit, "standard uncertainty: " + term.description, value_of);
        }
    }
};

template <class Rows>
Columns(ResultTables&, const char*, const Rows&) -> Columns<Rows>;

/// Starts a CSV table with one axis, which is its first column.
void start_table(ResultTables& tables, const std::string& file, const std::string& header, Variable axis);

[[nodiscard]] inline double mean_of(const Moments& values) {
    return values.count > 0 ? values.mean : no_value;
}

/// The parts of `tabulate`.
void add_key_figures(const Campaign& campaign, const Analysis& analysis, ResultTables& tables);
void add_transfer_tables(const Analysis& analysis, ResultTables& tables);
void add_curve_tables(const Analysis& analysis, ResultTables& tables);
void add_condition_tables(const Analysis& analysis, ResultTables& tables);
void move_records(Analysis& analysis, bool has_time, Dataset& dataset);

/// All that a campaign writes; docs/power-curve.md describes it. The records move into it.
[[nodiscard]] ResultTables tabulate(const Campaign& campaign, const std::string& resolved_yaml,
                                    Analysis& analysis);

/// For the terminal.
[[nodiscard]] std::string summary_text(const Campaign& campaign, const Analysis& analysis);

/// A scenario with the campaign's ranges as class S, or nothing if it measured none. Throws InputError.
[[nodiscard]] std::optional<std::string> class_s_scenario(const Campaign& campaign, Analysis& analysis);

}  // namespace spinwind::measure
