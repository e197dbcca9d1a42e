#include <algorithm>
#include <span>

#include "engine/measure/dataset/table_columns.hpp"

namespace spinwind::measure {
namespace {

constexpr std::array<FileUnit, condition_signals.size()> condition_units{in::one,   in::deg, in::deg, in::one,
                                                                         in::kg_m3, in::rpm, in::deg};

void add_conditions(const Analysis& analysis, const char* prefix, const std::vector<ConditionBin>& bins,
                    Dataset& dataset) {
    const ColumnAdder add{dataset, prefix, bins};
    add("records", in::one, "records in the bin",
        [](const ConditionBin& bin) { return bin.records > 0 ? bin.records : no_value; });
    add("wind_speed", in::m_s, "mean wind speed", [](const ConditionBin& bin) { return mean_of(bin.speed); });
    if (analysis.records.signals.contains("direction"))
        add("direction", in::deg, "vector mean of the wind direction",
            [](const ConditionBin& bin) { return bin.direction.mean(); });
    for (std::size_t i = 0; i < condition_signals.size(); ++i) {
        const std::string name = condition_signals[i];
        if (!analysis.records.signals.contains(name)) continue;
        add(name, condition_units[i], "mean " + std::string(signal_kind(name)->description),
            [&name](const ConditionBin& bin) { return bin.mean(name); });
        add(name + "_std", condition_units[i], "its standard deviation",
            [i](const ConditionBin& bin) { return bin.signals[i].standard_deviation(); });
    }
}

template <class Bin>
void add_moments(const ColumnAdder<std::vector<Bin>>& add, const std::string& name, FileUnit unit,
                 const std::string& description, Moments Bin::*member) {
    add(name, unit, "mean of " + description, [member](const Bin& bin) { return mean_of(bin.*member); });
    add(name + "_std", unit, "its standard deviation",
        [member](const Bin& bin) { return (bin.*member).standard_deviation(); });
}

void add_by_direction(const Analysis& analysis, Dataset& dataset) {
    std::vector<double> centres(direction_bins);
    for (std::size_t i = 0; i < centres.size(); ++i) centres[i] = 10 * static_cast<double>(i);
    dataset.add_axis("direction_bin", "degree", "centre of the bin", centres);
    const auto start = [&dataset](const char* file) {
        dataset.tables.push_back({file, {"direction_bin"}, {{"bin_deg", "direction_bin"}}, "records"});
    };
    const auto count = [](double records) { return records > 0 ? records : no_value; };
    start("by_direction.csv");
    add_conditions(analysis, "by_direction_",
                   {analysis.conditions.by_direction.begin(), analysis.conditions.by_direction.end()},
                   dataset);
    if (!analysis.stability.empty()) {
        start("direction_stability.csv");
        const ColumnAdder add{dataset, "stability_", analysis.stability};
        add("records", in::one, "records in the bin",
            [&](const StabilityBin& bin) { return count(bin.ratio.count); });
        add("direction", in::deg, "vector mean of the wind direction",
            [](const StabilityBin& bin) { return bin.direction.mean(); });
        add_moments(add, "ratio", in::one, "the ratio of reference to spinner speed", &StabilityBin::ratio);
        add_moments(add, "residual", in::m_s, "free wind speed minus reference speed",
                    &StabilityBin::residual);
    }
    if (analysis.mast.empty()) return;
    start("mast_check.csv");
    const ColumnAdder add{dataset, "mast_", analysis.mast};
    add("records", in::one, "number of records from 4 to 16 m/s, before the filters",
        [&](const MastBin& bin) {
            return count(std::max(bin.control_ratio.count, bin.spinner_ratio.count));
        });
    add_moments(add, "control_ratio", in::one, "the ratio of reference to control anemometer",
                &MastBin::control_ratio);
    add_moments(add, "spinner_ratio", in::one, "the ratio of spinner to reference speed",
                &MastBin::spinner_ratio);
}

}  // namespace

void add_condition_tables(const Analysis& analysis, Dataset& dataset) {
    if (const auto& binned = analysis.conditions.by_speed; !binned.bins.empty()) {
        std::vector<double> centres(binned.bins.size());
        for (std::size_t i = 0; i < centres.size(); ++i) centres[i] = binned.centre(i);
        start_table(dataset, "by_wind_speed.csv", "bin_m_s",
                    {"speed_bin", {}, "m s-1", "centre of the bin", centres});
        dataset.tables.back().needed_column = "records";
        add_conditions(analysis, "by_speed_", binned.bins, dataset);
    }
    if (analysis.records.signals.contains("direction")) add_by_direction(analysis, dataset);
}

}  // namespace spinwind::measure
