#include "engine/measure/compare/campaign_energy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/measure/compare/wind_tables.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

/// Of a measured AEP, in MWh.
struct EnergyUncertainty {
    double of_blocks, of_terms;
};

/// With the weights and slopes of Shin and Ko (2019), Eq. 10 and 13.
EnergyUncertainty energy_uncertainty(const StoredCurve& curve, const BlockSums* sums,
                                     const WindDistribution& wind) {
    const Curve line = from_no_power(curve.binned.means);
    const auto times = gather(indices(curve.binned.bins.size()), [&](std::size_t bin) {
        return time_between(line.x[bin], line.x[bin + 1], wind, curve.cut_out);
    });
    EnergyUncertainty found{sums != nullptr ? sums->u_of_sum(curve.binned.bins, times) : no_value, 0};
    for (const ErrorTerm& term : curve.terms) {
        double sum = 0;
        for (std::size_t bin = 0; bin < times.size(); ++bin)
            sum += times[bin] * term.sizes[bin] * (term.is_of_speed ? std::abs(slope_below(line, bin)) : 1);
        found.of_terms = std::hypot(found.of_terms, sum);
    }
    return found;
}

/// At the ends of aep.csv and site_aep.csv. `found` goes by curve, and then by distribution.
void add_energy_uncertainties(const std::vector<std::vector<EnergyUncertainty>>& found, Dataset& results) {
    add_wind_tables(CsvTable{"aep.csv", {"curve"}, {}}, "aep_", found, results, [&results](const auto& add) {
        add("block_u_a", in::mwh, "standard uncertainty of category A, from blocks of days",
            &EnergyUncertainty::of_blocks);
        add("termwise_u_b", in::mwh,
            "standard uncertainty of category B, with each term summed over the bins first",
            &EnergyUncertainty::of_terms);
        add("termwise_u", in::mwh, "combination of block_u_a and termwise_u_b",
            [](const EnergyUncertainty& u) { return std::hypot(u.of_blocks, u.of_terms); });
        const CsvTable added = std::move(results.tables.back());
        results.tables.pop_back();
        auto& columns = std::ranges::find(results.tables, added.file, &CsvTable::file)->columns;
        columns.insert(columns.end(), added.columns.end() - 3, added.columns.end());
    });
}

void add_warranty(const WarrantedCurve& warranted, const std::vector<StoredCurve>& curves,
                  const std::vector<Calendar>& calendars, Dataset& results, Monitor& monitor) {
    const EnergyScale scale(winds_of(results), curves.front().bin_width,
                            std::fmin(curves.front().cut_out, warranted.cut_out));
    const BinnedCurve base = scale.with_every_bin(warranted.power);
    const auto differences = gather(indices(curves.size()), [&](std::size_t curve) {
        if (scale.common_bins(base, curves[curve].binned).empty())
            monitor.warning(fmt::format(
                "the {} curve has no bin within the warranted curve, which runs from {:g} to {:g} m/s. The "
                "two curves are therefore not compared.",
                results.texts("curve")[curve], warranted.power.x.front(), warranted.power.x.back()));
        return differences_from_exact(base, curves[curve], scale, calendars[curve]);
    });
    if (results.attribute_text("normalised") == "nothing")
        monitor.warning(fmt::format(
            "the records have no air density, so the warranty check assumes {:g} kg/m³. An error of 1 % in "
            "the density changes the energy by about 0.7 %. The uncertainty does not include this error.",
            results.number("reference_density")));
    results.attributes["warranted_curve"] = warranted.origin;
    add_wind_tables(CsvTable{"warranty.csv", {"curve"}, {{"curve", "curve"}}}, "warranty_", differences,
                    results, [](const auto& add) { add_difference_columns(add); });
    start_table(
        results, "warranted_at_density.csv", "wind_speed_m_s",
        {"warranted_wind_speed", {}, "m s-1", "wind speed of the warranted curve", warranted.power.x});
    results.add_column("power_kw", {"warranted_power",
                                    {"warranted_wind_speed"},
                                    "kW",
                                    "warranted power at the reference density",
                                    warranted.power.y});
    results.add_column("thrust_coefficient", {"warranted_thrust_coefficient",
                                              {"warranted_wind_speed"},
                                              "1",
                                              "thrust coefficient of the warranted curve",
                                              warranted.thrust});
}

}  // namespace

std::vector<StoredCurve> add_block_results(double block_days, const std::optional<WarrantedCurve>& warranted,
                                           Dataset& results, Monitor& monitor) {
    const auto names = results.optional_texts("curve");
    if (names.empty()) return {};
    const auto winds = winds_of(results);
    std::vector<StoredCurve> curves(names.size());
    mann::parallel_for(names.size(), [&](std::size_t i) { curves[i] = stored_curve(results, names[i]); });
    const auto calendars = gather(
        curves, [block_days](const StoredCurve& curve) { return Calendar({&curve}, {&curve}, block_days); });
    std::vector<std::vector<EnergyUncertainty>> uncertainties(names.size());
    mann::parallel_for(names.size(), [&](std::size_t i) {
        const BlockSums sums({&curves[i]}, calendars[i]);
        uncertainties[i] = gather(winds, [&](const WindDistribution& wind) {
            return energy_uncertainty(curves[i], calendars[i].fewest() >= enough_blocks ? &sums : nullptr,
                                      wind);
        });
    });
    add_energy_uncertainties(uncertainties, results);
    results.add({"block_days", {"curve"}, "day", "length of the blocks", gather(calendars, &Calendar::days)});
    std::ranges::find(results.tables, "aep.csv", &CsvTable::file)
        ->columns.push_back({"block_days", "block_days"});
    results.attributes["block_days_asked"] = block_days;
    if (!warranted) return curves;
    if (results.texts("start").at(0).empty()) monitor.warning(blocks_without_times);
    const auto shortest = std::ranges::min_element(calendars, {}, &Calendar::days);
    if (const auto warning = shortest->warning("the campaign"); !warning.empty()) monitor.warning(warning);
    add_warranty(*warranted, curves, calendars, results, monitor);
    return curves;
}

}  // namespace spinwind::measure
