#include "engine/measure/compare/wind_tables.hpp"

#include <set>

namespace spinwind::measure {

std::vector<WindDistribution> winds_of(const Dataset& results) {
    auto winds = gather(results.numbers("mean_wind"), [](double mean) { return WindDistribution{mean}; });
    if (results.has("site_mean_wind"))
        winds.push_back(
            WindDistribution::weibull(results.number("site_weibull_a"), results.number("site_weibull_k")));
    return winds;
}

void copy_normalisation(const Dataset& campaign, Dataset& dataset) {
    for (const char* name : {"normalised", "reference_turbulence_intensity", "rotor_equivalent"}) {
        if (campaign.attributes.contains(name)) dataset.attributes[name] = campaign.attributes.at(name);
    }
    dataset.add(campaign.at("reference_density"));
}

void add_binned_curves(CsvTable start, const std::vector<const BinnedCurve*>& curves,
                       const EnergyScale& scale, Dataset& dataset) {
    std::set<std::size_t> bins;
    for (const BinnedCurve* curve : curves) {
        if (curve != nullptr) bins.insert(curve->bins.begin(), curve->bins.end());
    }
    using Point = std::pair<double, double>;
    std::vector<Point> points;
    for (const BinnedCurve* curve : curves) {
        std::size_t next = 0;
        for (const std::size_t bin : bins) {
            const bool has_bin = curve != nullptr && next < curve->bins.size() && curve->bins[next] == bin;
            points.push_back(has_bin ? Point{curve->means.x[next], curve->means.y[next]}
                                     : Point{no_value, no_value});
            next += has_bin ? 1 : 0;
        }
    }
    dataset.add_axis("curve_bin", "m s-1", "centre of the bin",
                     gather(bins, [&scale](std::size_t bin) { return scale.centre(bin); }));
    start.dimensions.emplace_back("curve_bin");
    start.columns.push_back({"bin_m_s", "curve_bin"});
    start.needed_column = "power_kw";
    dataset.tables.push_back(std::move(start));
    const ColumnAdder add{dataset, "curve_", points};
    add("wind_speed", in::m_s, "mean normalised wind speed", &Point::first);
    add("power", in::kw, "mean normalised power", &Point::second);
}

}  // namespace spinwind::measure
