#include "engine/measure/fleet/fleet_dataset.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/measure/compare/wind_tables.hpp"
#include "engine/measure/fleet/ranking.hpp"

namespace spinwind::measure {
namespace {

struct FleetRow {
    const FleetTurbine* turbine;
    const Standing* standing;
    std::string folder;

    [[nodiscard]] double number(const char* name, double otherwise = no_value) const {
        return turbine->results ? turbine->results->number(name) : otherwise;
    }
    [[nodiscard]] std::string text(const char* name) const {
        return turbine->results ? turbine->results->texts(name).at(0) : "";
    }

    /// A variable of its results, for the curve and the distribution of the ranking.
    [[nodiscard]] double ranked(const std::string& name, const Ranking& ranking) const {
        if (!turbine->curves.contains(ranking.curve)) return no_value;
        const Dataset& results = *turbine->results;
        const std::size_t curve =
            std::ranges::find(results.texts("curve"), ranking.curve) - results.texts("curve").begin();
        return results.has("site_" + name) ? results.numbers("site_" + name).at(curve)
                                           : results.slice(name, curve).at(ranking.wind);
    }
};

void add_fleet_table(const Campaign& campaign, const std::vector<FleetRow>& rows, const Ranking& ranking,
                     Dataset& dataset) {
    start_table(dataset, "fleet.csv", "turbine",
                {"turbine", {}, "", "name of the turbine", gather(rows, [](const FleetRow& row) {
                     return row.turbine->name;
                 })});
    const ColumnAdder add{dataset, "turbine_", rows};
    const auto percent_of = [&ranking](auto member) {
        return [&ranking, member](const FleetRow& row) {
            return 100 * std::invoke(member, row.standing->differences[ranking.wind]);
        };
    };
    const auto ranked = [&ranking](const char* name) {
        return [&ranking, name](const FleetRow& row) { return row.ranked(name, ranking); };
    };
    add("records", in::one, "records that pass the filters",
        [](const FleetRow& row) { return static_cast<std::int64_t>(row.number("records_used", 0)); });
    add("yaw", in::deg, "vector mean of the yaw misalignment",
        [](const FleetRow& row) { return row.number("mean_yaw"); });
    add("yaw_loss", in::percent, "share of the records' energy lost to the mean yaw misalignment",
        [](const FleetRow& row) { return row.number("yaw_loss_from_mean"); });
    add("difference", in::percent, "relative difference in energy from the fleet's pooled curve",
        percent_of(&Difference::share));
    add("u_statistical", in::percent,
        "statistical standard uncertainty of the difference, from blocks of days",
        percent_of(&Difference::u_statistical));
    add("energy_covered", in::percent, "share of the pooled curve's extrapolated AEP in the bins compared",
        percent_of(&Difference::covered));
    add("rank", in::one, "rank of the turbine; 1 has the most energy",
        [](const FleetRow& row) { return row.standing->rank; });
    dataset.add_column("mean_wind_m_s", {"ranked_mean_wind",
                                         {},
                                         "m s-1",
                                         "mean wind speed of the distribution used for the ranking",
                                         std::vector{campaign.curve.winds[ranking.wind].mean}});
    add("extrapolated_aep", in::mwh, "annual energy with the last bin's power held to cut-out",
        ranked("aep_extrapolated"));
    if (campaign.warranty) {
        add("warranty_difference", in::percent, "relative difference in energy from the warranted curve",
            ranked("warranty_difference"));
        add("warranty_u", in::percent,
            "combined standard uncertainty of the difference from the warranted curve", ranked("warranty_u"));
    }
    add("start", in::text, "start of the turbine's first record",
        [](const FleetRow& row) { return row.text("start"); });
    add("end", in::text, "end of the turbine's last record",
        [](const FleetRow& row) { return row.text("end"); });
    add("folder", in::text, "folder with the turbine's results; empty if it has none", &FleetRow::folder);
    add("remark", in::text, "why the turbine's comparison is less reliable or impossible",
        [](const FleetRow& row) { return row.standing->remark; });
}

void add_yaw_by_speed(const std::vector<FleetRow>& rows, Dataset& dataset) {
    const auto of_turbine = [](const FleetRow& row, const char* name) {
        return row.turbine->results ? row.turbine->results->optional_numbers(name) : std::vector<double>{};
    };
    std::vector<double> centres;
    for (const FleetRow& row : rows) {
        if (of_turbine(row, "by_speed_yaw").size() > centres.size()) centres = of_turbine(row, "speed_bin");
    }
    if (centres.empty()) return;
    dataset.add_axis("speed_bin", "m s-1", "centre of the bin", centres);
    dataset.tables.push_back({"yaw_by_wind_speed.csv",
                              {"turbine", "speed_bin"},
                              {{"turbine", "turbine"}, {"bin_m_s", "speed_bin"}},
                              "records"});
    const auto add = [&](const char* header, const char* name, const char* units, const char* description) {
        std::vector<double> all;
        for (const FleetRow& row : rows) {
            auto own = of_turbine(row, name);
            own.resize(centres.size(), no_value);
            all.insert(all.end(), own.begin(), own.end());
        }
        dataset.add_column(header, {name, {"turbine", "speed_bin"}, units, description, all});
    };
    add("records", "by_speed_records", "1", "records in the bin");
    add("yaw_deg", "by_speed_yaw", "degree", "vector mean of the yaw misalignment");
}

void add_fleet_curves(const std::vector<FleetTurbine>& turbines, const Ranking& ranking,
                      const EnergyScale& scale, Dataset& dataset) {
    add_wind_tables(CsvTable{"fleet_differences.csv", {"turbine"}, {{"turbine", "turbine"}}}, "",
                    gather(ranking.standings, &Standing::differences), dataset,
                    [](const auto& add) { add_difference_columns(add, false); });
    add_binned_curves({"power_curves.csv", {"turbine"}, {{"turbine", "turbine"}}},
                      gather(turbines,
                             [&ranking](const FleetTurbine& turbine) {
                                 return turbine.curves.contains(ranking.curve)
                                            ? &turbine.curves.at(ranking.curve).binned
                                            : nullptr;
                             }),
                      scale, dataset);
    start_table(dataset, "pooled_curve.csv", "bin_m_s",
                {"pooled_bin",
                 {},
                 "m s-1",
                 "centre of the bin",
                 gather(ranking.pooled.bins, [&scale](std::size_t bin) { return scale.centre(bin); })});
    dataset.add_column("wind_speed_m_s", {"pooled_wind_speed",
                                          {"pooled_bin"},
                                          "m s-1",
                                          "mean normalised wind speed of all turbines",
                                          ranking.pooled.means.x});
    dataset.add_column("power_kw", {"pooled_power",
                                    {"pooled_bin"},
                                    "kW",
                                    "mean normalised power of all turbines",
                                    ranking.pooled.means.y});
    dataset.add_number("block_days", "day", "length of the blocks", ranking.block_days);
}

}  // namespace

Dataset fleet_dataset(const Campaign& campaign, std::vector<FleetTurbine> turbines, Monitor& monitor) {
    warn_for_turbines(turbines, monitor);
    const EnergyScale scale(campaign.curve.winds, campaign.curve.bin_width, campaign.turbine.cut_out);
    const Ranking ranking = rank_turbines(turbines, scale, campaign.curve.block_days, monitor);
    const auto folders = folder_names(gather(turbines, &FleetTurbine::name));
    const auto rows = gather(indices(turbines.size()), [&](std::size_t i) {
        if (turbines[i].results && !ranking.standings[i].remark.empty())
            monitor.warning(
                fmt::format("turbine {}: {}", in_quotes(turbines[i].name), ranking.standings[i].remark));
        return FleetRow{&turbines[i], &ranking.standings[i],
                        turbines[i].results ? "turbines/" + folders[i] : ""};
    });
    const Dataset& any = *std::ranges::max_element(turbines, {}, [](const FleetTurbine& turbine) {
                              return std::pair(turbine.results.has_value(), turbine.curves.size());
                          })->results;
    Dataset dataset = Dataset::of_results("fleet", campaign.name, {});
    for (const char* name : {"input_files", "campaign", "simulated", "transfer_method", "warranted_curve"}) {
        if (any.attributes.contains(name)) dataset.attributes[name] = any.attributes.at(name);
    }
    dataset.attributes["curve"] = ranking.curve;
    copy_normalisation(any, dataset);
    add_winds(scale.winds(), dataset);
    add_fleet_table(campaign, rows, ranking, dataset);
    if (!ranking.curve.empty()) add_fleet_curves(turbines, ranking, scale, dataset);
    add_yaw_by_speed(rows, dataset);
    for (std::size_t i = 0; i < turbines.size(); ++i) {
        if (auto& results = turbines[i].results)
            dataset.parts.emplace_back(rows[i].folder, std::move(*results));
    }
    return dataset;
}

}  // namespace spinwind::measure
