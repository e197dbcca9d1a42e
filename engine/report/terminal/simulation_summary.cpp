#include "engine/report/terminal/simulation_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/words.hpp"
#include "engine/simulate/reduce/monte_carlo_output.hpp"

namespace spinwind {
namespace {

std::string index_text(const Scenario& scenario, const Results& results, std::size_t operating_class) {
    const auto& result = results.classes[operating_class];
    return fmt::format("{:.3f} {}{}", result.index, scenario.classes[operating_class].name,
                       result.partial ? " (partial)" : "");
}

std::string classes_text(const Scenario& scenario, const Results& results) {
    std::string text = fmt::format("{:<20}{:<17}{}\n", "Class index", "Standard error", "Worst case");
    for (std::size_t i = 0; i < results.classes.size(); ++i) {
        const auto& result = results.classes[i];
        const auto& [intensity, inclination, yaw] = result.worst.condition;
        text += fmt::format(
            "{:<20}{:<17}{:g} m/s, TI {:.3f}, inclination {:.3g}°, yaw {:.3g}°\n",
            index_text(scenario, results, i),
            std::isnan(result.standard_error) ? "none" : fmt::format("{:.5f}", result.standard_error),
            result.worst.wind_speed, intensity, degrees(inclination), degrees(yaw));
    }
    if (results.classes.front().partial)
        text += "Partial: the wind speeds do not cover 4 to 16 m/s in steps of at most 1 m/s.\n";
    if (const auto used = class_speeds(scenario.wind_speeds);
        used.end - used.begin < scenario.wind_speeds.size()) {
        text += "A class is defined over 4 to 16 m/s, so the other wind speeds do not enter its index.\n";
    }
    if (scenario.realisations == 1) text += "One realisation gives no standard error.\n";
    if (std::ranges::any_of(scenario.classes, [](const auto& c) { return c.name == "C" || c.name == "D"; })) {
        text += "C equals A and D equals B: temperature drops out of a time-of-flight speed.\n";
    }
    return text;
}

std::string terms_text(const Scenario& scenario, const Results& results) {
    const auto& budgets = results.budgets[0];
    const std::size_t columns = std::min<std::size_t>(budgets.size(), 7);
    const auto row = [&](const std::string& label, const auto& cell) {
        std::string line = fmt::format("{:<36}", label);
        for (std::size_t i = 0; i < columns; ++i)
            line +=
                fmt::format("{:>9}", cell(i * (budgets.size() - 1) / std::max<std::size_t>(columns - 1, 1)));
        return line + "\n";
    };
    const auto millimetres = [](double value) {
        return fmt::format("{:.1f}", std::round(1e4 * value) / 10 + 0.0);
    };
    std::string text = fmt::format("Budget of the horizontal wind speed in mm/s, for class {}\n",
                                   index_text(scenario, results, scenario.budget.operating_class));
    text += row("wind speed, m/s",
                [&](std::size_t speed) { return fmt::format("{:g}", scenario.wind_speeds[speed]); });
    for (std::size_t i = 0; i < budgets.front().terms.size(); ++i) {
        const auto& term = budgets.front().terms[i];
        text += row("  " + term.description + (term.stands_for_three ? ", each" : ""),
                    [&](std::size_t speed) { return millimetres(budgets[speed].terms[i].value); });
    }
    return text + row("u_Uhor", [&](std::size_t speed) { return millimetres(budgets[speed].combined); });
}

std::string totals_text(const Scenario& scenario, const Results& results) {
    std::string text =
        "Combined standard uncertainties\n    m/s   u_Uhor, m/s   u_Uhor, %   yaw, °   inclination, °\n";
    for (std::size_t speed = 0; speed < scenario.wind_speeds.size(); ++speed) {
        const double wind_speed = scenario.wind_speeds[speed];
        const double u = results.budgets[0][speed].combined;
        text += fmt::format("{:>7g}{:>14.4f}{:>12.2f}{:>9.2f}{:>17.2f}\n", wind_speed, u,
                            100 * u / wind_speed, degrees(results.budgets[1][speed].combined),
                            degrees(results.budgets[2][speed].combined));
    }
    return text;
}

std::string assumed_text(const Scenario& scenario) {
    if (scenario.assumed.empty()) return "";
    std::string text = "\nAssumed, because the scenario does not give them:\n";
    std::string line;
    for (const auto& key : scenario.assumed) {
        if (line.size() + key.size() > 98) text += std::exchange(line, "") + "\n";
        line += "  " + key;
    }
    return text + line + "\n";
}

}  // namespace

std::string summary_text(const Scenario& scenario, const Results& results) {
    return fmt::format("{}\n\n{}\n{}\n{}{}{}", printable(scenario.name), classes_text(scenario, results),
                       terms_text(scenario, results), totals_text(scenario, results),
                       scenario.monte_carlo ? monte_carlo_text(*scenario.monte_carlo, scenario, results) : "",
                       assumed_text(scenario));
}

std::string work_text(const Plan& plan, int threads, double core_seconds) {
    const Scenario& scenario = plan.scenario();
    std::string text = fmt::format("{}: the scenario is valid.\n", printable(scenario.name));
    const auto add = [&text](const char* label, const std::string& value) {
        text += fmt::format("  {:<15}{}\n", label, value);
    };
    const auto& monte_carlo = scenario.monte_carlo;
    const char* bound = monte_carlo && monte_carlo->tolerance ? "at most " : "";
    add("wind speeds", std::to_string(scenario.wind_speeds.size()));
    add("classes",
        fmt::format("{}, of {} conditions each", scenario.classes.size(), scenario.levels.count()));
    add("realisations",
        fmt::format("{}, of {} samples each", scenario.realisations, scenario.sampling.samples));
    if (monte_carlo) add("trials", fmt::format("{}{} at each wind speed", bound, monte_carlo->trials));
    add("work",
        fmt::format("{}{:.3g} samples in {} jobs", bound,
                    plan.total_periods() * static_cast<double>(scenario.sampling.samples), plan.job_count()));
    add("time", fmt::format("{}about {:.2g} core-hours; {} on {} of this machine", bound, core_seconds / 3600,
                            duration_text(core_seconds / threads), counted(threads, "thread")));
    add("memory", fmt::format("at most {}, and {} for each further rank",
                              size_text(plan.worker_bytes(threads) + plan.result_bytes(threads)),
                              size_text(plan.worker_bytes(threads))));
    add("checkpoint", "at most " + size_text(sizeof(double) * plan.total_values()));
    return text + assumed_text(scenario);
}

}  // namespace spinwind
