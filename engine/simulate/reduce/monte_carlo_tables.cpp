#include <cmath>
#include <numeric>

#include "engine/simulate/reduce/monte_carlo_tables.hpp"
#include "engine/simulate/reduce/results.hpp"

namespace spinwind {
namespace {

using Rows = std::vector<MonteCarloResult>;

/// In the order of `Verdict`.
constexpr std::array verdict_names{"holds", "fails", "undecided"};

void add_summary(const MonteCarlo& settings, const Rows& rows, Dataset& dataset) {
    dataset.tables.push_back({"monte_carlo.csv", {"wind_speed"}, {{"wind_speed_m_s", "wind_speed"}}});
    const auto add = [&](const std::string& name, const std::string& units, const std::string& description,
                         auto value_of) {
        dataset.add_column(
            name + (units == "m s-1" ? "_m_s" : ""),
            {"monte_carlo_" + name, {"wind_speed"}, units, description, gather(rows, value_of)});
    };
    add("trials", "1", "number of trials used",
        [](const auto& row) { return static_cast<std::int64_t>(row.summary.trials); });
    struct Statistic {
        std::string name, description;
        double TrialStatistics::*member;
    };
    const std::vector<Statistic> statistics{
        {"mean", "mean error, the bias", &TrialStatistics::mean},
        {"u_uhor", "standard deviation of the error", &TrialStatistics::u},
        {"low", "low end of the symmetric coverage interval", &TrialStatistics::low},
        {"high", "high end of the symmetric coverage interval", &TrialStatistics::high},
        {"shortest_low", "low end of the shortest coverage interval", &TrialStatistics::shortest_low},
        {"shortest_high", "high end of the shortest coverage interval", &TrialStatistics::shortest_high}};
    for (const auto& one : statistics)
        add(one.name, "m s-1", one.description,
            [&](const auto& row) { return row.summary.value.*one.member; });
    for (const auto& one : statistics) {
        add(one.name + "_error", "m s-1", "numerical standard error of the " + one.description,
            [&](const auto& row) { return row.summary.error.*one.member; });
    }
    add("linear_half_width", "m s-1", "half width of the normal interval from the linear budget",
        [](const auto& row) { return row.validation.half_width; });
    add("distance", "m s-1",
        "larger distance between the ends of the linear budget's interval and the symmetric interval",
        [](const auto& row) { return row.validation.distance; });
    add("allowed_distance", "m s-1", "half of the last significant digit of the linear budget's u",
        [](const auto& row) { return row.validation.tolerance; });
    add("verdict", "", "whether the trials confirm the linear budget", [](const auto& row) {
        return std::string(verdict_names[static_cast<std::size_t>(row.validation.verdict)]);
    });
    if (settings.tolerance) {
        add("tolerance_reached", "m s-1", "twice the largest standard error over the batches",
            &MonteCarloResult::spread);
        add("converged", "1", "1 if the tolerance was reached, 0 if the trial limit ended the run",
            [tolerance = *settings.tolerance](const auto& row) {
                return static_cast<std::int8_t>(row.spread <= tolerance);
            });
    }
    add("distance_percent", "percent",
        "distance between the ends of the intervals, in per cent of the linear budget's u",
        [](const auto& row) { return 100 * row.validation.distance_in_u; });
    if (!settings.on_surface) return;
    add("method", "", "how the trials were made: surface, rich_surface or periods", [](const auto& row) {
        return std::string(!row.search->surface  ? "periods"
                           : row.search->is_rich ? "rich_surface"
                                                 : "surface");
    });
    add("periods", "1", "whole periods that were simulated for the surface and the trials",
        [](const auto& row) { return static_cast<std::int64_t>(row.periods); });
    add("residual", "m s-1", "root mean square residual of the surface on trials that were not fitted",
        [](const auto& row) { return row.search->surface ? row.search->residual : 0.0; });
}

void add_histograms(const Rows& rows, Dataset& dataset) {
    const auto bins = indices<std::int64_t>(Histogram::bins);
    std::vector<double> lows;
    std::vector<double> highs;
    std::vector<std::int64_t> counts;
    std::vector<double> errors;
    for (const auto& row : rows) {
        const auto& histogram = row.summary.histogram;
        for (const std::int64_t bin : bins) {
            lows.push_back(histogram.low + static_cast<double>(bin) * histogram.width);
            highs.push_back(histogram.low + static_cast<double>(bin + 1) * histogram.width);
            counts.push_back(histogram.counts[bin]);
            const auto count = static_cast<double>(counts.back());
            errors.push_back(std::sqrt(count * (1 - count / static_cast<double>(row.summary.trials))));
        }
    }
    const std::vector<std::string> grid{"wind_speed", "bin"};
    dataset.add_axis("bin", "1", "bin of the histogram", bins);
    dataset.tables.push_back({"histogram.csv", grid, {{"wind_speed_m_s", "wind_speed"}}});
    dataset.add_column("low_m_s", {"histogram_low", grid, "m s-1", "low edge of the bin", lows});
    dataset.add_column("high_m_s", {"histogram_high", grid, "m s-1", "high edge of the bin", highs});
    dataset.add_column("trials", {"histogram_trials", grid, "1", "trials in the bin", counts});
    dataset.add_column("trials_error", {"histogram_trials_error", grid, "1",
                                        "binomial standard error of the number of trials", errors});
}

void add_sensitivity(const Scenario& scenario, const Rows& rows, Dataset& dataset) {
    auto names = gather(scenario.budget.inputs, [](const BudgetInput& input) { return input.kind.name; });
    names.emplace_back(operational_term);
    std::vector<SobolIndices> all;
    for (const auto& row : rows) all.insert(all.end(), row.sensitivity.begin(), row.sensitivity.end());
    const std::vector<std::string> grid{"wind_speed", "input"};
    dataset.add_axis("input", "", "uncertain input, with all of its sensors", names);
    dataset.tables.push_back(
        {"sensitivity.csv", grid, {{"wind_speed_m_s", "wind_speed"}, {"input", "input"}}});
    const auto add = [&](const std::string& name, const std::string& description,
                         IndexEstimate SobolIndices::*index, double IndexEstimate::*part) {
        dataset.add_column(name, {"sobol_" + name, grid, "1", description,
                                  gather(all, [=](const SobolIndices& both) { return both.*index.*part; })});
    };
    add("first_order", "first-order Sobol index", &SobolIndices::first_order, &IndexEstimate::value);
    add("total", "total Sobol index", &SobolIndices::total, &IndexEstimate::value);
    for (const auto& [name, index] :
         {std::pair("first_order", &SobolIndices::first_order), std::pair("total", &SobolIndices::total)}) {
        add(name + std::string("_low"), "low end of the 95 % confidence interval of the index", index,
            &IndexEstimate::low);
        add(name + std::string("_high"), "high end of the 95 % confidence interval of the index", index,
            &IndexEstimate::high);
    }
}

}  // namespace

void add_monte_carlo_tables(const Scenario& scenario, const MonteCarlo& settings, const Rows& results,
                            Dataset& dataset) {
    dataset.attributes["coverage"] = settings.coverage;
    add_summary(settings, results, dataset);
    add_histograms(results, dataset);
    if (settings.sensitivity_rows > 0) add_sensitivity(scenario, results, dataset);
}

}  // namespace spinwind
