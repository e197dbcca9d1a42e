#pragma once

#include <string>
#include <vector>

#include "engine/measure/compare/difference.hpp"
#include "engine/measure/dataset/table_columns.hpp"

namespace spinwind::measure {

/// Those of a campaign's results.
[[nodiscard]] std::vector<WindDistribution> winds_of(const Dataset& results);

/// The attributes and the variable that say how a campaign's curves are normalised.
void copy_normalisation(const Dataset& campaign, Dataset& dataset);

/// Adds a table whose last dimension is mean_wind. For the site's distribution it adds another without that
/// dimension, whose file and variables start with "site_". `rows` go by the dimensions of `start`, and then
/// by distribution. `add_columns` gets a ColumnAdder for each table.
template <class Row, class AddColumns>
void add_wind_tables(const CsvTable& start, const std::string& prefix,
                     const std::vector<std::vector<Row>>& rows, Dataset& dataset, AddColumns add_columns) {
    const bool has_site = dataset.has("site_mean_wind");
    std::vector<Row> by_mean_wind;
    std::vector<Row> of_site;
    for (const auto& by_wind : rows) {
        by_mean_wind.insert(by_mean_wind.end(), by_wind.begin(), by_wind.end() - (has_site ? 1 : 0));
        of_site.push_back(by_wind.back());
    }
    CsvTable& table = dataset.tables.emplace_back(start);
    table.dimensions.emplace_back("mean_wind");
    table.columns.push_back({"mean_wind_m_s", "mean_wind"});
    add_columns(ColumnAdder<std::vector<Row>>{dataset, prefix, by_mean_wind});
    if (!has_site) return;
    dataset.tables.emplace_back(start).file.insert(0, "site_");
    add_columns(ColumnAdder<std::vector<Row>>{dataset, "site_" + prefix, of_site});
}

/// The columns of the difference, for rows that are a Difference. `with_category_b` adds the whole
/// uncertainty.
template <class Rows>
void add_difference_columns(const ColumnAdder<Rows>& add, bool with_category_b = true) {
    const auto in_percent = [&add](const char* name, const char* description, auto member) {
        add(name, in::percent, description,
            [member](const Difference& row) { return 100 * std::invoke(member, row); });
    };
    in_percent("difference", "relative difference in energy from the base, in the bins that both curves have",
               &Difference::share);
    in_percent("u_statistical", "statistical standard uncertainty of the difference, from blocks of days",
               &Difference::u_statistical);
    if (with_category_b) in_percent("u", "combined standard uncertainty of the difference", &Difference::u);
    in_percent("energy_covered", "share of the base's extrapolated AEP in the bins compared",
               &Difference::covered);
    in_percent("extrapolated_difference", "relative difference in extrapolated AEP from the base",
               &Difference::extrapolated);
    in_percent("u_bootstrap",
               "standard deviation of the bootstrap draws, before it is widened for correlation between "
               "neighbouring blocks",
               &Difference::u_bootstrap);
    if (with_category_b) in_percent("u_b", "standard uncertainty of category B", &Difference::u_category_b);
}

/// Adds variables of wind speed and power over a dimension of curves, which is there, and a new one of bins.
/// A null curve has no values.
void add_binned_curves(CsvTable start, const std::vector<const BinnedCurve*>& curves,
                       const EnergyScale& scale, Dataset& dataset);

}  // namespace spinwind::measure
